# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Debian's archive, read through apt state of our own in the cache. Any release
# can be had on any host, with no root and no change to the host's sources.
# A SUITE is a release, such as trixie, or a release with its backports.

KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg

# host_mirror LABEL: where the host's apt gets the archive that has this label.
host_mirror() {
	# shellcheck disable=SC2016 # apt's fields
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Label: $1" 2>/dev/null |
		sed -nE '/^(cdrom|mirror\+file):/d; s,/$,,; p; q' || true
}

# archive_sources SUITE ARCH
archive_sources() {
	local release=${1%-backports} main security options="[arch=$2 signed-by=$KEYRING]"

	main=${GEMGL_MIRROR:-$(host_mirror Debian)}
	main=${main:-http://deb.debian.org/debian}
	security=${GEMGL_MIRROR:+${GEMGL_MIRROR%/}-security}
	security=${security:-$(host_mirror Debian-Security)}
	security=${security:-http://deb.debian.org/debian-security}

	echo "deb $options $main $release main"
	echo "deb $options $security $release-security main"
	[[ $1 == "$release" ]] || echo "deb $options $main $1 main"
}

# Backports rank as high as the release, so that the newest version wins.
archive_preferences() {
	printf 'Package: *\nPin: release n=%s\nPin-Priority: 500\n' "$1"
}

# archive_settings DIR ARCH
# The host's settings still apply, for its proxy; its hooks and pins do not.
archive_settings() {
	cat <<-END
		#clear APT::Update;
		#clear APT::Architectures;
		#clear APT::Default-Release;
		#clear DPkg;
		APT::Architecture "$2";
		APT::Get::AllowUnauthenticated "false";
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::AllowInsecureRepositories "false";
		Acquire::AllowDowngradeToInsecureRepositories "false";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::Cache "$1";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::preferences "$1/preferences";
		Dir::Etc::preferencesparts "$1/none";
		Dir::Etc::sourcelist "$1/sources.list";
		Dir::Etc::sourceparts "$1/none";
		Dir::State "$1";
		Dir::State::lists "$1/lists";
		Dir::State::status "$1/status";
	END
}

# open_archive SUITE [ARCH]: brings its lists up to date, and keeps other runs
# from changing them until this shell or subshell exits.
open_archive() {
	local arch=${2:-$HOST_ARCH}

	ARCHIVE=$CACHE/apt/$1
	[[ $arch == "$HOST_ARCH" ]] || ARCHIVE+=-$arch

	command -v apt-get >/dev/null ||
		die "fetching from Debian $1 needs apt-get, which this system lacks." \
			"Install apt and Debian's keyring, or boot your own kernel with --kernel PATH."
	"$ROOT/tools/packages" @archive
	lock "$ARCHIVE/lock" "the package lists of $1"
	mkdir -p "$ARCHIVE"/{lists/partial,none}
	: >"$ARCHIVE/status"
	archive_sources "$1" "$arch" >"$ARCHIVE/sources.list"
	archive_settings "$ARCHIVE" "$arch" >"$ARCHIVE/apt.conf"
	archive_preferences "$1" >"$ARCHIVE/preferences"
	archive apt-get -qq --error-on=any update >&2 ||
		die "cannot get signed package lists of Debian $1. GEMGL_MIRROR names another mirror."
}

# archive apt-get|apt-cache ARG...
archive() {
	LC_ALL=C "$1" -c "$ARCHIVE/apt.conf" "${@:2}"
}

# has_packages PACKAGE...: a name that is only depended on does not count.
has_packages() {
	local name

	for name; do
		[[ $(archive apt-cache madison "$name") ]] || return 1
	done
}

# dependencies PACKAGE PATTERN: those that match, and theirs.
dependencies() {
	local name

	for name in $(archive apt-cache depends "$1" | sed -n 's/^ *|\?Depends: //p'); do
		if [[ $name =~ $2 && $name != *-unsigned ]]; then
			echo "$name"
			dependencies "$name" "$2"
		fi
	done | sort -u
}

# newest_kernel VERSION FLAVOUR: its release, and the packages with its headers
# and image. A flavour is an architecture, or a variant such as arm64-16k.
# For days after an update the signed images and the metapackages lag behind, and
# name headers that are gone, so neither is relied on.
newest_kernel() {
	local series=${1/#latest/[0-9]+.[0-9]+} release image

	for release in $(archive apt-cache pkgnames linux-headers- |
		sed -nE "s/^linux-headers-(${series//./\\.}[.+][^-]*(-[0-9]+)?-$2)\$/\\1/p" | sort -rV); do
		for image in "linux-image-$release"{,-unsigned} \
			"linux-binary-unsigned-$release linux-modules-$release"; do
			# shellcheck disable=SC2086 # a list of package names
			if has_packages "linux-headers-$release" $image; then
				echo "$release linux-headers-$release $image"
				return
			fi
		done
	done
	return 1
}

# download DIR PACKAGE...
download() {
	(cd "$1" && archive apt-get -qq download "${@:2}") || die "cannot download ${*:2}"
}

# download_with_dependencies DIR PACKAGE...
download_with_dependencies() {
	local names

	names=$(archive apt-get --simulate install "${@:2}" | awk '$1 == "Inst" { print $2 }')
	# shellcheck disable=SC2086 # a list of package names
	download "$1" $names
}

# unpack DIR TAR_OPTION...: turns the packages in DIR into DIR/unpacked, with
# all of /lib in /usr/lib and no documentation.
unpack() {
	local deb

	mkdir -p "$1/unpacked/usr/lib"
	ln -s usr/lib "$1/unpacked/lib"
	for deb in "$1"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x -C "$1/unpacked" --no-same-owner \
			--keep-directory-symlink --exclude=./usr/share/{doc,info,locale,man} "${@:2}"
		rm "$deb"
	done
}

# unpacked_image DIR: the kernel's image. Its folder and its name differ between
# releases, and between signed and unsigned packages.
unpacked_image() {
	find "$1" -type f -name 'vmlinuz*' -print -quit | grep .
}
