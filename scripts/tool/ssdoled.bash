# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for ssdoled. The commands and options are taken from the tool's own help.

_ssdoled() {
	local cur prev words cword split commands command='' position=0 choices='' i
	_init_completion -s || return

	commands=$("$1" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')
	for ((i = 1; i < cword; i++)); do
		if [[ ${words[i]} == -* ||
			${words[i - 1]} == @(-[drtfc]|--@(device|for|rate|tty|font|font-size|size|chip|scale|bus|address)) ]]; then
			continue
		elif [[ $command == run ]]; then
			_command_offset "$i"
			return
		fi
		[[ $command ]] && position=$((position + 1)) || command=${words[i]}
	done

	case $prev in
	-d | --device)
		choices=$(compgen -G '/dev/fb[0-9]*'; compgen -G '/dev/ssdoled/*fb')
		;;
	-f | --font)
		choices=$(compgen -G '/usr/share/consolefonts/*.psf*' | sed 's|.*/||; s/\.psf.*//')
		[[ $cur != */* ]] || choices=$(compgen -f -- "$cur")
		;;
	-c | --chip)
		choices='ssd1305 ssd1306 ssd1309 ssd1315 sh1106'
		;;
	-[rt] | --for | --rate | --tty | --font-size | --size | --scale | --bus | --address)
		;;
	*)
		[[ $split == false ]] || return
		case $cur,$command,$position in
		-*) choices=$("$1" ${command:+"$command"} --help | grep -o -- '--[a-z-]*' | sort -u) ;;
		*,,0) choices=$commands ;;
		*,console,0) choices='on off auto' ;;
		*,[gs]et,0) choices=$(timeout 1 "$1" get 2>/dev/null | cut -d' ' -f1) ;;
		[!/]*,stats,* | ,stats,*)
			choices='host address cpu temperature temperature-f memory memory-gb disk disk-gb clock uptime'
			;;
		*,run,0) choices=$(compgen -c -- "$cur") ;;
		*,show,0 | *,screenshot,0 | *,apply,0 | *,stats,*)
			_filedir
			return
			;;
		esac
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$cur")
}

complete -F _ssdoled ssdoled
