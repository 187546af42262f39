#include "core/views/gabor/frame.h"
#include "core/views/gabor/lattice_transform.h"
#include "tests/support/signals.h"

#include <QTest>

#include <numbers>

using namespace chirpscope;
using namespace chirpscope::gabor;
using std::numbers::pi;

namespace {

constexpr std::array allKinds{LatticeKind::Optimal, LatticeKind::Rectangular, LatticeKind::FineTime,
                              LatticeKind::FineFrequency};

Vector complexNoise(std::size_t count) {
    const test::Samples noise = test::whiteNoise(2, static_cast<double>(count), 1);
    Vector values;
    for (std::size_t i = 0; i < count; ++i) {
        values.emplace_back(noise[2 * i], noise[2 * i + 1]);
    }
    return values;
}

/// The definition of the transform, summed over the whole signal, which starts at time 0.
double magnitudeByDefinition(const Vector& signal, double time, double frequency, Shape shape) {
    std::complex<double> sum = 0;
    for (std::size_t n = 0; n < signal.size(); ++n) {
        const double t = static_cast<double>(n) - time;
        const std::complex<double> exponent(-t * t / (2 * shape.sigma * shape.sigma),
                                            pi * shape.rate * t * t + 2 * pi * frequency * t);
        sum += signal[n] * std::conj(std::exp(exponent));
    }
    return std::abs(sum) / std::sqrt(std::sqrt(pi) * shape.sigma);
}

/// The sum over all whole n of sign^n exp(-pi n^2).
double theta(double sign) {
    return 1 + 2 * (sign * std::exp(-pi) + std::exp(-4 * pi) + sign * std::exp(-9 * pi));
}

} // namespace

class GaborLatticeTest : public QObject {
    Q_OBJECT

private slots:
    void frameSpectrumFollowsTheDefinitionAtAnySize() {
        const Vector signal = complexNoise(300);
        Excerpt excerpt;
        excerpt.samples.assign(signal.begin(), signal.end());
        FrameAnalyser analyser(excerpt, 5);
        const Shape shape = Shape::sheared(21.5, -3);
        for (const std::size_t size : {30, 256, 512}) {
            for (const double time : {150.3, 10.0}) {
                const auto spectrum = analyser.spectrum(time, shape, size, 0.002);
                for (std::size_t bin = 0; bin < size; ++bin) {
                    const double expected =
                        magnitudeByDefinition(signal, time, binFrequency(bin, size) + 0.002, shape);
                    QCOMPARE_LT(std::abs(std::abs(spectrum[bin]) - expected), 1e-4);
                }
            }
        }
    }

    void coefficientsAreTheTransformAtTheLatticePoints() {
        const Vector signal = complexNoise(200);
        const WindowTrack track({{50, Shape::sheared(8, 2)}, {150, Shape::sheared(14, -1)}});
        const Lattice lattice{LatticeKind::Optimal, 3};
        const Vector coefficients = LatticeTransform(lattice, track, {0, 200}, {}).analyse(signal);
        std::size_t index = 0;
        for (const Column& column : latticeColumns(lattice, track, {-0.5, 199.5})) {
            for (std::size_t bin = 0; bin < column.bins && index < coefficients.size(); ++bin) {
                const double expected = magnitudeByDefinition(
                    signal, column.time, binFrequency(bin, column.bins) + column.offset,
                    column.shape);
                QCOMPARE_LT(std::abs(std::abs(coefficients[index++]) * std::sqrt(3) - expected),
                            1e-4);
            }
        }
        QCOMPARE(index, coefficients.size());
    }

    void optimalLatticeIsHexagonalWhereTheWindowIsRound() {
        const Shape shape = Shape::sheared(40, 7.3);
        const auto columns =
            latticeColumns({LatticeKind::Optimal, 2.5}, WindowTrack(shape), {0, 500});
        for (std::size_t i = 1; i < columns.size(); ++i) {
            const double step = columns[i].time - columns[i - 1].time;
            const double spacing = 1 / static_cast<double>(columns[i].bins);
            const double rise = columns[i].offset - columns[i - 1].offset - shape.rate * step;
            const double toNextColumn =
                std::hypot(step / shape.sigma, std::remainder(rise, spacing) / shape.bandwidth());
            QCOMPARE(step * spacing, 1 / 2.5);
            QCOMPARE_LT(std::abs(toNextColumn / (spacing / shape.bandwidth()) - 1), 0.08);
        }
    }

    void squareLatticeHasTheAnalyticFrameBounds() {
        // At redundancy 2 the bounds of a Gaussian are squares of theta functions.
        const Shape shape{64 / std::sqrt(4 * pi), 0};
        const double ratio = stationaryBoundRatio({LatticeKind::Rectangular, 2}, shape, {});
        QCOMPARE_LT(std::abs(ratio / std::pow(theta(1) / theta(-1), 2) - 1), 0.005);
    }

    void optimalLatticeIsMoreStableThanLopsidedOnes() {
        for (const double redundancy : {1.5, 2.0, 4.0}) {
            for (const double shear : {0.0, 1.0, -6.5}) {
                const auto ratio = [&](LatticeKind kind) {
                    return stationaryBoundRatio({kind, redundancy}, Shape::sheared(50, shear), {});
                };
                const double optimal = ratio(LatticeKind::Optimal);
                const double fineTime = ratio(LatticeKind::FineTime);
                const double fineFrequency = ratio(LatticeKind::FineFrequency);
                qInfo("redundancy %g, shear %g: %.3f, lopsided %.3f and %.3f", redundancy, shear,
                      optimal, fineTime, fineFrequency);
                QCOMPARE_LT(optimal, fineTime);
                QCOMPARE_LT(optimal, fineFrequency);
            }
        }
    }

    void inverseReturnsTheSignalInEveryMode() {
        const Vector signal = complexNoise(3000);
        const std::array tracks{
            WindowTrack(Shape{30, 0}), WindowTrack(Shape::sheared(30, 5)),
            WindowTrack({{400, {6, 0}}, {600, Shape::sheared(60, 9)}, {2000, {20, -0.002}}})};
        double worst = -300;
        for (const WindowTrack& track : tracks) {
            for (const LatticeKind kind : allKinds) {
                for (const double redundancy : {1.5, 2.0, 4.0}) {
                    LatticeTransform transform({kind, redundancy}, track, {0, 3000}, {});
                    worst = std::max(worst,
                                     errorDb(signal, transform.invert(transform.analyse(signal))));
                }
            }
        }
        qInfo("worst error %.0f dB", worst);
        QCOMPARE_LT(worst, -100);
    }

    void inverseOfTooFewCoefficientsIsNotTheSignal() {
        const Vector signal = complexNoise(1000);
        LatticeTransform sparse({LatticeKind::Optimal, 0.8}, WindowTrack(Shape{10, 0}), {0, 1000},
                                {});
        QCOMPARE_GT(errorDb(signal, sparse.invert(sparse.analyse(signal))), -20);
    }
};

QTEST_APPLESS_MAIN(GaborLatticeTest)
#include "test_gabor_lattice.moc"
