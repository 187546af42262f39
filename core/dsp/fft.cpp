#include "core/dsp/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <map>
#include <mutex>

namespace chirpscope {
namespace {

/// FFTW may execute plans on many threads, but must make them on one at a time.
std::mutex& plannerMutex() {
    static std::mutex mutex;
    return mutex;
}

fftwf_complex* raw(std::complex<float>* values) {
    return reinterpret_cast<fftwf_complex*>(values);
}
fftw_complex* raw(std::complex<double>* values) {
    return reinterpret_cast<fftw_complex*>(values);
}

void* makePlan(int size, float* in, std::complex<float>* out, int /*sign*/) {
    return fftwf_plan_dft_r2c_1d(size, in, raw(out), FFTW_ESTIMATE);
}
void* makePlan(int size, double* in, std::complex<double>* out, int /*sign*/) {
    return fftw_plan_dft_r2c_1d(size, in, raw(out), FFTW_ESTIMATE);
}
void* makePlan(int size, std::complex<float>* in, std::complex<float>* out, int sign) {
    return fftwf_plan_dft_1d(size, raw(in), raw(out), sign, FFTW_ESTIMATE);
}
void* makePlan(int size, std::complex<double>* in, std::complex<double>* out, int sign) {
    return fftw_plan_dft_1d(size, raw(in), raw(out), sign, FFTW_ESTIMATE);
}

void execute(void* plan, float* in, std::complex<float>* out) {
    fftwf_execute_dft_r2c(static_cast<fftwf_plan>(plan), in, raw(out));
}
void execute(void* plan, double* in, std::complex<double>* out) {
    fftw_execute_dft_r2c(static_cast<fftw_plan>(plan), in, raw(out));
}
void execute(void* plan, std::complex<float>* in, std::complex<float>* out) {
    fftwf_execute_dft(static_cast<fftwf_plan>(plan), raw(in), raw(out));
}
void execute(void* plan, std::complex<double>* in, std::complex<double>* out) {
    fftw_execute_dft(static_cast<fftw_plan>(plan), raw(in), raw(out));
}

} // namespace

template <typename Input, typename Real>
Fft<Input, Real>::Fft(std::size_t size, FftDirection direction)
    : input_(size), output_(std::is_same_v<Input, Real> ? size / 2 + 1 : size) {
    // Plans last as long as the process, and so must the map that holds them.
    static auto& plans = *new std::map<std::pair<std::size_t, FftDirection>, void*>;
    const std::scoped_lock lock(plannerMutex());
    void*& plan = plans[{size, direction}];
    if (plan == nullptr) {
        plan = makePlan(static_cast<int>(size), input_.data(), output_.data(),
                        direction == FftDirection::Forward ? FFTW_FORWARD : FFTW_BACKWARD);
    }
    plan_ = plan;
}

template <typename Input, typename Real>
std::span<const std::complex<Real>> Fft<Input, Real>::run() {
    execute(plan_, input_.data(), output_.data());
    return output_;
}

template class Fft<float, float>;
template class Fft<double, double>;
template class Fft<std::complex<float>, float>;
template class Fft<std::complex<double>, double>;

std::size_t fastFftSize(std::size_t minimum) {
    for (std::size_t size = std::max<std::size_t>(minimum, 1);; ++size) {
        std::size_t rest = size;
        for (const std::size_t prime : {2, 3, 5}) {
            while (rest % prime == 0) {
                rest /= prime;
            }
        }
        if (rest == 1) {
            return size;
        }
    }
}

} // namespace chirpscope
