// SPDX-License-Identifier: MIT
// The filter of the findings, and the zoom of the flame graph. What the program
// wrote is only ever read and set as text.
"use strict";

const byId = id => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const texts = (selector, within) => all(selector, within).map(each => each.textContent);

// The lines round a call, and the advice, would match by chance.
function textOf(element) {
	const copy = element.cloneNode(true);

	for (const part of all(".source span[data-line], .advice, .facts > span, .member summary", copy))
		part.remove();
	for (const part of all("div, figcaption", copy))
		part.after("\n");
	return copy.textContent.toLowerCase();
}

// Returns how many options it added.
function addOptions(parent, cards, member) {
	const counts = new Map();

	for (const card of cards)
		for (const name of card[member])
			counts.set(name, (counts.get(name) ?? 0) + 1);
	for (const name of [...counts.keys()].sort())
		parent.append(new Option(member == "kinds" ? `${name} (${counts.get(name)})` : name, name));
	return counts.size;
}

// A card, or one of the stacks that it groups.
function entryOf(element) {
	return {
		element,
		// A test also has what happened in a span inside it, "test > inner".
		spans: new Set(texts(".span", element).flatMap(name => [name.split(" > ")[0], name])),
		processes: new Set(texts(".process", element)),
		members: all(".member", element).map(entryOf),
	};
}

function matches(entry, test, words) {
	return (!test || entry.spans.has(test) || entry.processes.has(test)) &&
		words.every(word => (entry.text ??= textOf(entry.element)).includes(word));
}

// If none fits by itself, what matched is common to them all.
function narrow(members, test, words) {
	const fitting = new Set(members.filter(member =>
		matches(member, member.element.querySelector(".more") ? "" : test, words)));

	for (const member of members)
		member.element.hidden = fitting.size && !fitting.has(member);
}

function setUpFilter() {
	const form = byId("filter"), reset = form.querySelector("button");
	const cards = all(".finding").map(element =>
		({ ...entryOf(element), kinds: element.dataset.kind.split(" ") }));

	function apply() {
		const kind = byId("kind").value, test = byId("test").value;
		const words = byId("text").value.toLowerCase().split(/\s+/).filter(Boolean);
		let shown = 0;

		for (const card of cards) {
			const fits = (!kind || card.kinds.includes(kind)) && matches(card, test, words);

			card.element.hidden = !fits;
			shown += fits;
			if (fits)
				narrow(card.members, test, words);
		}
		reset.hidden = !kind && !test && !words.length;
		byId("matches").value = reset.hidden ? "" : `${shown} of ${cards.length} shown`;
	}

	addOptions(byId("kind"), cards, "kinds");
	for (const [member, label] of [["spans", "Tests"], ["processes", "Processes"]]) {
		const group = Object.assign(document.createElement("optgroup"), { label });

		if (addOptions(group, cards, member))
			byId("test").append(group);
	}
	byId("test").disabled = byId("test").length == 1;
	form.hidden = !cards.length;
	for (const event of ["input", "change"])
		form.addEventListener(event, apply);
	form.addEventListener("submit", event => event.preventDefault());
	form.addEventListener("reset", event => {
		event.preventDefault();
		for (const id of ["text", "kind", "test"])
			byId(id).value = "";
		apply();
	});
	// A browser may restore the fields after a reload.
	addEventListener("pageshow", apply);
}

function setUpFlame(flame) {
	const total = flame.querySelector("button").dataset.bytes;

	function point({ target: box }) {
		if (box.matches("button"))
			byId("pointed").textContent = `${box.textContent}${box.title && ` in ${box.title}`}: ` +
				`${box.dataset.size}, ${(100 * box.dataset.bytes / total).toFixed(1)}% of the peak`;
	}

	byId("pointed").append(" Click one to zoom in, and \"all\" to zoom out.");
	flame.addEventListener("mouseover", point);
	flame.addEventListener("focusin", point);
	flame.addEventListener("click", ({ target: box }) => {
		if (!box.matches("button"))
			return;
		for (const node of all(".zoomed", flame))
			node.classList.remove("zoomed");
		for (let node = box.parentNode; flame.contains(node.parentNode); node = node.parentNode.parentNode)
			node.classList.add("zoomed");
	});
}

setUpFilter();
if (byId("flame"))
	setUpFlame(byId("flame"));
