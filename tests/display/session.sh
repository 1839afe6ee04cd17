# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# For tests in the VM: starts Weston or sway, with its GL renderer, under the checker.
# The caller sets $compositor to its process, $log to its output, and may set $mode.
# shellcheck disable=SC2154

# shellcheck source=tests/tools/tap.sh
. tests/tools/tap.sh

export XDG_RUNTIME_DIR=$work
background=204060
mode=1024x768

# A compositor hears of a hot-plug from udev, whose rules it does not need. Sway
# refuses to be root, so it gets a seat and the devices as a user would.
start_session() {
	mount -t tmpfs tmpfs /usr/lib/udev/rules.d && /lib/systemd/systemd-udevd --daemon &&
		chown nobody "$work" /dev/dri/card* || return
	SEATD_VTBOUND=0 seatd -u nobody &>"$work/seatd.log" &
}

run_weston() {
	local options=(--backend=drm-backend.so --continue-without-input --idle-time=0)

	# Later versions take a seat from seatd only.
	[[ $(weston --version) != 'weston 10.'* ]] || options+=(--tty=1)
	cat >"$work/weston.ini" <<-END
		[shell]
		background-color=0xff$background
		panel-position=none
		startup-animation=none
		close-animation=none
		[input-method]
		path=
		[output]
		name=Virtual-1
		mode=$mode
	END
	exec gemgl check --leaks growing -- weston "${options[@]}" --config="$work/weston.ini"
}

run_sway() {
	cat >"$work/sway.config" <<-END
		output * background #$background solid_color
		output Virtual-1 mode $mode
		default_border none
		xwayland disable
	END
	export WLR_RENDERER=gles2 WLR_RENDERER_ALLOW_SOFTWARE=1 WLR_LIBINPUT_NO_DEVICES=1
	HOME=$work exec setpriv --reuid nobody --regid nogroup --clear-groups \
		gemgl check --leaks growing -- sway --verbose --config "$work/sway.config"
}

# until_true COMMAND...: for as long as the compositor runs, and some minutes.
until_true() {
	local deadline=$((SECONDS + 600))

	until "$@" 2>/dev/null; do
		if ! kill -0 "$compositor" 2>/dev/null || ((SECONDS > deadline)); then
			tail -n 40 "$log"
			echo "never true: $*"
			return 1
		fi
		sleep 2
	done
}

# is_mostly_background PICTURE CONDITION OPTION...: of a screenshot with those options.
# awk's CONDITION must hold for the number of colours. A client's smooth edge brings many.
is_mostly_background() {
	local picture=$GEMGL_OUTPUT/$1.png

	gemgl screenshot "${@:3}" "$picture" &&
		pngtopnm "$picture" | ppmhist -noheader | awk -v "background=$background" '
			NR == 1 { most = sprintf("%02x%02x%02x", $1, $2, $3) }
			END { colours = NR; exit !(most == background && '"$2"') }'
}
