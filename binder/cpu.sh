# numba's cache is keyed on the CPU model, and Binder may launch on another one than it built on.
# So kernels are compiled for x86-64-v3 (AVX2 and FMA), which servers have had since about 2015.
use_portable_kernels() {
    for flag in avx2 fma bmi1 bmi2 f16c movbe abm; do
        grep -qw "$flag" /proc/cpuinfo || return 1
    done
    export NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES=
}
