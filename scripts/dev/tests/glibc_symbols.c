// SPDX-License-Identifier: GPL-2.0-only
/* The functions of _FORTIFY_SOURCE that Debian's static libraries call, and that musl lacks. */

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void __longjmp_chk(jmp_buf target, int value)
{
	longjmp(target, value);
}

void *__memcpy_chk(void *to, const void *from, size_t size, size_t room)
{
	return memcpy(to, from, size);
}

int __vsnprintf_chk(char *text, size_t size, int level, size_t room, const char *format,
		    va_list arguments)
{
	return vsnprintf(text, size, format, arguments);
}

int __snprintf_chk(char *text, size_t size, int level, size_t room, const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vsnprintf(text, size, format, arguments);
	va_end(arguments);

	return length;
}

int __fprintf_chk(FILE *file, int level, const char *format, ...)
{
	va_list arguments;
	int length;

	va_start(arguments, format);
	length = vfprintf(file, format, arguments);
	va_end(arguments);

	return length;
}
