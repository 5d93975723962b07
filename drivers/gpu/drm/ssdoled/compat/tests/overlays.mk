# SPDX-License-Identifier: GPL-2.0-only
# Compiles an overlay into an object file, if the kernel's own makefiles have no rule for that.

ifeq ($(shell grep -ls 'dtbo\.S' $(srctree)/scripts/Makefile.*),)
.PRECIOUS: $(obj)/%.dtbo $(obj)/%.dtbo.S

$(obj)/%.dtbo: $(src)/%.dtso FORCE
	$(call if_changed_dep,dtc)

$(obj)/%.dtbo.S: $(obj)/%.dtbo
	$(Q)name=__dtbo_$(subst -,_,$(*F)); printf '%s\n' '.section .rodata' '.balign 8' \
		".global $${name}_begin, $${name}_end" \
		"$${name}_begin:" '.incbin "$<"' "$${name}_end:" >$@
endif
