/* Fortran cannot ask for memory without waiting for it. A prefetch never faults, whatever its address. */
enum { LINE_BYTES = 64 };

void atmo_private_fetch(const char *start, int bytes)
{
    if (start)
        for (int offset = 0; offset < bytes; offset += LINE_BYTES)
            __builtin_prefetch(start + offset);
}
