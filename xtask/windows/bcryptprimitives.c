// Rust's standard library takes its random numbers from this DLL. Windows has it, and Wine 8 does not.
// It is built into the tests' Wine prefix, and is no part of a release.

#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
