#include "core/views/superres/solver.h"
#include "core/views/superres/start.h"

#include <QScopeGuard>
#include <QTest>

#include <hwy/targets.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

using namespace chirpscope;
using namespace chirpscope::superres;

namespace {

using std::numbers::pi;
using Row = std::vector<double>;
using Table = std::vector<Row>;

Table tableOf(const Matrix& matrix) {
    Table table;
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        table.emplace_back(matrix[row].begin(), matrix[row].end());
    }
    return table;
}

double sum(const Row& row) {
    return std::accumulate(row.begin(), row.end(), 0.0);
}

Row normalised(Row row) {
    const double total = sum(row);
    for (double& value : row) {
        value /= total;
    }
    return row;
}

Row convolved(const Row& fine, const BlurFilter& filter) {
    Row coarse;
    const std::int64_t reach = std::ssize(filter.taps) / 2;
    for (std::int64_t at = filter.margin; at < std::ssize(fine) - filter.margin;
         at += filter.spacing) {
        double value = 0;
        for (std::int64_t i = std::max<std::int64_t>(0, at - reach);
             i <= std::min<std::int64_t>(at + reach, std::ssize(fine) - 1); ++i) {
            value += filter.taps[at - i + reach] * fine[i];
        }
        coarse.push_back(value);
    }
    return coarse;
}

/// Random inputs, of sizes that leave a remainder in every vector loop.
struct SmallCase {
    explicit SmallCase(std::int64_t spacing, std::size_t count = 9, Reach reach = Reach::Everywhere)
        : time(BlurFilter::inTime(4, 16, spacing, {})),
          frequency(BlurFilter::inFrequency(4, 1, spacing, {})),
          inputs{random(33, frequency.fineCount(21), 1),
                 random(21, time.fineCount(33), 2),
                 Blur(time, 33),
                 Blur(frequency, 21),
                 {0.5, 2}},
          start(startingComponents(inputs, count, 1, reach)) {}

    static Matrix random(std::size_t rows, std::size_t columns, unsigned seed) {
        std::mt19937 generator(seed);
        std::exponential_distribution<float> level;
        Matrix matrix(rows, columns);
        for (std::size_t row = 0; row < rows; ++row) {
            std::ranges::generate(matrix[row], [&] { return 0.01F + level(generator); });
        }
        return matrix;
    }

    BlurFilter time;
    BlurFilter frequency;
    Inputs inputs;
    Components start;
};

/// One of the paper's two coupled problems: the distributions that it sees sharp, and their
/// weights.
struct NaiveSide {
    explicit NaiveSide(const Matrix& start) {
        for (const Row& row : tableOf(start)) {
            weights.push_back(sum(row));
            sharp.push_back(normalised(row));
        }
    }

    Table blurred(const BlurFilter& filter) const {
        Table result;
        for (const Row& row : sharp) {
            result.push_back(normalised(convolved(row, filter)));
        }
        return result;
    }

    /// An E step that forms the posterior of every cell, then an M step.
    void update(const Matrix& input, const Table& other) {
        Table claimed(sharp.size(), Row(input.columns()));
        for (std::size_t n = 0; n < input.rows(); ++n) {
            for (std::size_t m = 0; m < input.columns(); ++m) {
                Row joint;
                for (std::size_t z = 0; z < sharp.size(); ++z) {
                    joint.push_back(weights[z] * sharp[z][m] * other[z][n]);
                }
                const Row posterior = normalised(joint);
                for (std::size_t z = 0; z < sharp.size(); ++z) {
                    claimed[z][m] += input[n][m] * posterior[z];
                }
            }
        }
        std::ranges::transform(claimed, sharp.begin(), normalised);
        std::ranges::transform(claimed, weights.begin(), sum);
        weights = normalised(weights);
    }

    Table sharp;
    Row weights;
};

double objective(const Solver& solver) {
    const Fit fit = solver.fit({});
    return fit.longWindow.divergence + fit.shortWindow.divergence;
}

double hann(double x) {
    return std::abs(x) < 0.5 ? std::pow(std::cos(pi * x), 2) : 0;
}

/// By direct summation over a window of length 1.
double hannResponse(double frequency) {
    double response = 0;
    for (int n = -100; n <= 100; ++n) {
        response += hann(n / 200.0) * std::cos(2 * pi * frequency * n / 200.0);
    }
    return std::abs(response);
}

/// The sum of absolute differences between `wide` and the blurred `narrow`, each summing to 1.
double shapeError(const BlurFilter& filter, const std::function<double(double)>& narrow,
                  const std::function<double(double)>& wide) {
    const std::int64_t reach = std::ssize(filter.taps) / 2;
    Row blurred;
    Row target;
    for (std::int64_t at = -reach; at <= reach; ++at) {
        blurred.push_back(0);
        for (std::int64_t i = -reach; i <= reach; ++i) {
            blurred.back() += filter.taps[i + reach] * narrow(static_cast<double>(at - i));
        }
        target.push_back(wide(static_cast<double>(at)));
    }
    blurred = normalised(blurred);
    target = normalised(target);
    return std::transform_reduce(blurred.begin(), blurred.end(), target.begin(), 0.0, std::plus(),
                                 [](double a, double b) { return std::abs(a - b); });
}

} // namespace

class TestSuperresSolver : public QObject {
    Q_OBJECT

private slots:
    void filtersTurnOneWindowIntoTheOther_data() {
        QTest::addColumn<double>("ratio");
        QTest::addColumn<double>("stepsPerShortWindow");
        QTest::newRow("the paper's") << 8.0 << 8.0;
        QTest::newRow("close windows") << 4.0 << 4.0;
        QTest::newRow("no whole numbers") << 11.3 << 5.7;
    }

    void filtersTurnOneWindowIntoTheOther() {
        QFETCH(double, ratio);
        QFETCH(double, stepsPerShortWindow);
        const double longSteps = ratio * stepsPerShortWindow;
        const auto time = BlurFilter::inTime(stepsPerShortWindow, longSteps, 1, {});
        const auto frequency = BlurFilter::inFrequency(ratio, 1, 1, {});
        for (const std::vector<float>& taps : {time.taps, frequency.taps}) {
            QVERIFY(std::ranges::min(taps) >= 0);
            QVERIFY(std::abs(std::accumulate(taps.begin(), taps.end(), 0.0) - 1) < 1e-6);
            QVERIFY(std::equal(taps.begin(), taps.end(), taps.rbegin()));
        }
        QCOMPARE_LT(shapeError(
                        time, [&](double x) { return hann(x / stepsPerShortWindow); },
                        [&](double x) { return hann(x / longSteps); }),
                    0.01);
        QCOMPARE_LT(
            shapeError(frequency, hannResponse, [&](double x) { return hannResponse(x / ratio); }),
            0.03);
    }

    void coupledSolverAgreesWithTheEquations_data() {
        QTest::addColumn<qint64>("target");
        QTest::addColumn<int>("spacing");
        QTest::addColumn<bool>("nearby");
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            QTest::addRow("%s, full grids", hwy::TargetName(target))
                << qint64{target} << 1 << false;
            QTest::addRow("%s, thinned", hwy::TargetName(target)) << qint64{target} << 3 << false;
            QTest::addRow("%s, mostly zeros", hwy::TargetName(target))
                << qint64{target} << 5 << true;
        }
    }

    void coupledSolverAgreesWithTheEquations() {
        QFETCH(qint64, target);
        QFETCH(int, spacing);
        QFETCH(bool, nearby);
        hwy::SetSupportedTargetsForTest(target);
        const auto restore = qScopeGuard([] { hwy::SetSupportedTargetsForTest(0); });

        const SmallCase small = nearby ? SmallCase(spacing, 43, Reach::Nearby) : SmallCase(spacing);
        const auto envelope = small.start.envelopes[4];
        QCOMPARE(2 * std::ranges::count(envelope, 0.0F) > std::ssize(envelope), nearby);
        const auto solver = coupledSolver(small.inputs, small.start);
        NaiveSide spectra(small.start.spectra);
        NaiveSide envelopes(small.start.envelopes);
        for (int i = 0; i < 20; ++i) {
            solver->iterate({});
            const Table blurredSpectra = spectra.blurred(small.frequency);
            spectra.update(small.inputs.longWindow, envelopes.blurred(small.time));
            envelopes.update(small.inputs.shortWindow, blurredSpectra);
        }

        // Equation 16. Each component is scaled so that its blurred envelope sums to 1 over the
        // long-window input's frames, as it does in the E step.
        const Components fast = solver->finish();
        Matrix picture(fast.envelopes.columns(), fast.spectra.columns());
        modelRows(fast.spectra, fast.envelopes, {0, std::ssize(envelopes.sharp[0])}, picture);
        Row levels;
        for (std::size_t z = 0; z < spectra.sharp.size(); ++z) {
            levels.push_back(totalOf(small.inputs.longWindow) * spectra.weights[z] /
                             sum(convolved(envelopes.sharp[z], small.time)));
        }
        for (std::size_t t = 0; t < picture.rows(); ++t) {
            for (std::size_t f = 0; f < picture.columns(); ++f) {
                double naive = 0;
                for (std::size_t z = 0; z < levels.size(); ++z) {
                    naive += levels[z] * spectra.sharp[z][f] * envelopes.sharp[z][t];
                }
                QCOMPARE_LT(std::abs(picture[t][f] - naive), 1e-4 * naive + 1e-6);
            }
        }
    }

    void misfitIsTheDivergenceOfTheBlurredModel() {
        const SmallCase small(3);
        const auto solver = convergentSolver(small.inputs, small.start);
        solver->iterate({});
        const Misfit misfit = solver->fit({}).longWindow;
        const Components components = solver->finish();
        const Table spectra = tableOf(components.spectra);
        const Table envelopes = tableOf(components.envelopes);
        const Matrix& input = small.inputs.longWindow;
        Table model(input.rows(), Row(input.columns()));
        for (std::size_t z = 0; z < spectra.size(); ++z) {
            const Row blurred = convolved(envelopes[z], small.time);
            for (std::size_t n = 0; n < input.rows(); ++n) {
                for (std::size_t m = 0; m < input.columns(); ++m) {
                    model[n][m] += blurred[n] * spectra[z][m];
                }
            }
        }
        double divergence = 0;
        double distance = 0;
        for (std::size_t n = 0; n < input.rows(); ++n) {
            for (std::size_t m = 0; m < input.columns(); ++m) {
                const double seen = input[n][m];
                divergence += seen * std::log(seen / model[n][m]) - seen + model[n][m];
                distance += std::abs(seen - model[n][m]);
            }
        }
        QCOMPARE_LT(std::abs(misfit.divergence / divergence - 1), 1e-5);
        QCOMPARE_LT(std::abs(misfit.distance / distance - 1), 1e-5);
    }

    void convergentObjectiveNeverRises() {
        constexpr double singlePrecision = 1e-6;
        for (const int spacing : {1, 3}) {
            const SmallCase small(spacing);
            const auto solver = convergentSolver(small.inputs, small.start);
            const double first = objective(*solver);
            double before = first;
            for (int i = 0; i < 1000; ++i) {
                solver->iterate({});
                const double now = objective(*solver);
                QCOMPARE_LE(now, before * (1 + singlePrecision));
                before = now;
            }
            QCOMPARE_LT(before, 0.8 * first);
        }
    }
};

QTEST_GUILESS_MAIN(TestSuperresSolver)
#include "test_superres_solver.moc"
