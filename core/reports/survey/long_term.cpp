#include "core/reports/survey/long_term.h"

#include "core/audio/recording.h"
#include "core/base/error.h"
#include "core/dsp/density_frames.h"
#include "core/reports/recording_warnings.h"

#include <bit>
#include <chrono>
#include <mutex>
#include <numeric>

namespace chirpscope {
namespace {

/// Frames are read in runs of this many. Longer runs seek less; shorter ones spread more evenly.
constexpr std::int64_t framesInRun = 16;
/// The level of digital silence.
constexpr double faintestDensity = 1e-20;
constexpr std::chrono::milliseconds betweenPartials{300};

/// The part of a recording that lies in one column.
struct ColumnPiece {
    int column = 0;
    /// From the start of the recording.
    Interval seconds{};
};

std::vector<ColumnPiece> piecesOf(const Timeline::Entry& entry, const LongTermSettings& settings) {
    const Interval span = settings.region.time;
    const double width = span.size() / settings.columns;
    const Interval inside = entry.clock.clippedTo(span);
    std::vector<ColumnPiece> pieces;
    for (auto column = static_cast<int>((inside.low - span.low) / width);
         column < settings.columns && span.low + column * width < inside.high; ++column) {
        const Interval part =
            inside.clippedTo({span.low + column * width, span.low + (column + 1) * width});
        if (part.size() > 0) {
            pieces.push_back({column, part.shifted(-entry.clock.low)});
        }
    }
    return pieces;
}

/// Frames whose bins are no wider than the picture's rows, within reason.
Stft framesFor(double sampleRate, const LongTermSettings& settings) {
    const double wanted = sampleRate * settings.rows / settings.region.freq.size();
    const auto size = static_cast<std::int64_t>(
        std::bit_ceil(static_cast<std::uint64_t>(std::clamp(wanted, 32.0, 65536.0))));
    return {size, size, size / 2};
}

class LongTermMeans {
public:
    LongTermMeans(const Timeline& timeline, const LongTermSettings& settings, const Task& task,
                  const std::function<void(LongTermSpectrogram)>& onPartial)
        : settings_(settings), task_(task), onPartial_(onPartial), secondsIn_(settings.columns),
          energy_(static_cast<std::size_t>(settings.columns) * settings.rows),
          seconds_(energy_.size()) {
        for (const Timeline::Entry& entry : timeline.entries) {
            for (const ColumnPiece& piece : piecesOf(entry, settings)) {
                secondsIn_[piece.column] += piece.seconds.size();
                total_ += piece.seconds.size();
            }
        }
        const auto filled = settings.columns - std::ranges::count(secondsIn_, 0.0);
        framesPerColumn_ = 1.0 * settings.framesPerColumn * settings.columns /
                           std::max(1.0, static_cast<double>(filled));
    }

    void add(const Timeline::Entry& entry) {
        const std::vector<ColumnPiece> pieces = piecesOf(entry, settings_);
        if (pieces.empty()) {
            return;
        }
        try {
            const Recording recording =
                Recording::open(entry.info.path, task_.inner(), entry.info.timeExpansion);
            const auto signal = recording.channel(settings_.channel);
            const Stft stft = framesFor(signal->sampleRate(), settings_);
            const std::vector<IndexRange> rows = binsOfRows(stft, signal->sampleRate());
            for (const ColumnPiece& piece : pieces) {
                addPiece(*signal, stft, rows, piece);
            }
            const std::scoped_lock lock(mutex_);
            damage_.add(entry.info.fileName(), recording.warnings());
        } catch (const Error& error) {
            const std::scoped_lock lock(mutex_);
            warnings_ << error.what();
        }
    }

    LongTermSpectrogram picture() const {
        LongTermSpectrogram result;
        result.settings = settings_;
        result.levelsDb.resize(energy_.size());
        std::ranges::transform(
            energy_, seconds_, result.levelsDb.begin(), [](double energy, double seconds) {
                return seconds > 0 ? 10 * std::log10(static_cast<float>(
                                              std::max(energy / seconds, faintestDensity)))
                                   : NAN;
            });
        result.shareRead = done_ > 0 ? std::min(1.0, read_ / done_) : 0;
        result.warnings = warnings_;
        result.warnings.sort();
        result.damage = damage_.lines();
        return result;
    }

private:
    /// For as many rows as lie under the Nyquist frequency.
    std::vector<IndexRange> binsOfRows(const Stft& stft, double sampleRate) const {
        const Grid bins = stft.frequencies(sampleRate);
        const double height = settings_.region.freq.size() / settings_.rows;
        std::vector<IndexRange> rows;
        for (int row = 0; row < settings_.rows; ++row) {
            const double low = settings_.region.freq.low + row * height;
            if (low < sampleRate / 2) {
                // A bin on the edge between two rows goes to the upper one alone.
                rows.push_back(bins.insideOrNearest({low, low + 0.999 * height}));
            }
        }
        return rows;
    }

    /// All of the piece's frames, or its share of the column's in runs that are evenly spread.
    std::vector<IndexRange> runsOf(IndexRange frames, const ColumnPiece& piece) const {
        const double allowed = framesPerColumn_ * piece.seconds.size() / secondsIn_[piece.column];
        const auto count = std::max<std::int64_t>(1, std::llround(allowed / framesInRun));
        if (count * framesInRun >= frames.count) {
            return {frames};
        }
        std::vector<IndexRange> runs;
        for (std::int64_t run = 0; run < count; ++run) {
            const std::int64_t middle = frames.count * (2 * run + 1) / (2 * count);
            runs.push_back({frames.first + middle - framesInRun / 2, framesInRun});
        }
        return runs;
    }

    void addPiece(const Signal& signal, const Stft& stft, const std::vector<IndexRange>& rows,
                  const ColumnPiece& piece) {
        // The frames that reach past the end hold zeros, which would lower the mean.
        const std::int64_t whole =
            std::max<std::int64_t>(0, signal.length() - stft.windowSize) / stft.hop + 1;
        const IndexRange frames =
            stft.times(signal).part({0, whole}).insideOrNearest(piece.seconds);
        std::vector<double> sums(rows.empty() ? 0 : rows.back().end());
        std::int64_t count = 0;
        for (const IndexRange run : runsOf(frames, piece)) {
            forEachDensityFrame(signal, stft, run, {0, std::ssize(sums)}, task_.inner(),
                                [&](std::span<const double> density) {
                                    std::ranges::transform(sums, density, sums.begin(),
                                                           std::plus());
                                });
            count += run.count;
        }
        const double seconds = piece.seconds.size();
        const std::scoped_lock lock(mutex_);
        std::size_t cell = static_cast<std::size_t>(piece.column) * settings_.rows;
        for (const IndexRange bins : rows) {
            const double sum =
                std::accumulate(sums.begin() + bins.first, sums.begin() + bins.end(), 0.0);
            energy_[cell] += seconds * sum / static_cast<double>(count * bins.count);
            seconds_[cell++] += seconds;
        }
        read_ += seconds * static_cast<double>(count) / static_cast<double>(frames.count);
        done_ += seconds;
        task_.report(done_ / total_);
        if (onPartial_ && std::chrono::steady_clock::now() >= nextPartial_) {
            onPartial_(picture());
            nextPartial_ = std::chrono::steady_clock::now() + betweenPartials;
        }
    }

    const LongTermSettings& settings_;
    const Task& task_;
    const std::function<void(LongTermSpectrogram)>& onPartial_;
    /// The time recorded in each column, and in all.
    std::vector<double> secondsIn_;
    double total_ = 0;
    double framesPerColumn_ = 0;

    std::mutex mutex_;
    std::vector<double> energy_;
    std::vector<double> seconds_;
    double done_ = 0;
    double read_ = 0;
    QStringList warnings_;
    RecordingWarnings damage_;
    std::chrono::steady_clock::time_point nextPartial_ =
        std::chrono::steady_clock::now() + betweenPartials;
};

} // namespace

LongTermSpectrogram longTermSpectrogram(const Timeline& timeline, const LongTermSettings& settings,
                                        const Task& task,
                                        const std::function<void(LongTermSpectrogram)>& onPartial) {
    if (settings.region.time.size() <= 0 || settings.region.freq.size() <= 0) {
        throw Error("The recordings hold no sound.");
    }
    LongTermMeans means(timeline, settings, task, onPartial);
    parallelFor(timeline.entries.size(), {task.stop, {}, task.threads},
                [&](std::size_t index) { means.add(timeline.entries[index]); });
    return means.picture();
}

} // namespace chirpscope
