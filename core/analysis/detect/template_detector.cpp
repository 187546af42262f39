#include "core/analysis/detect/detectors.h"
#include "core/analysis/detect/scan.h"
#include "core/base/number_text.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <map>
#include <numeric>

namespace chirpscope {
namespace {

/// An example is pooled down to at most this many cells a side. That bounds the cost, and forgives
/// the small differences between one call and the next.
constexpr std::int64_t mostCells = 32;

/// Pools frames into rows of cells, each in decibels above the background.
class CellPooler {
public:
    /// `firstBin` is among the frames' bins. Bins beyond those count as background.
    CellPooler(std::int64_t firstBin, std::int64_t cells, std::int64_t binsPerCell,
               std::int64_t framesPerRow)
        : firstBin_(firstBin), binsPerCell_(binsPerCell), framesPerRow_(framesPerRow),
          sums_(cells * binsPerCell), row_(cells) {}

    /// Takes a frame's ratios to the background, or none for a frame outside the recording.
    /// Returns a row when one is complete, and else nothing.
    std::span<const float> add(std::span<const float> ratio) {
        const std::int64_t size = std::ssize(sums_);
        const std::int64_t begin = std::clamp<std::int64_t>(-firstBin_, 0, size);
        const std::int64_t end = std::clamp(std::ssize(ratio) - firstBin_, begin, size);
        for (std::int64_t i = begin; i < end; ++i) {
            sums_[i] += ratio[firstBin_ + i] - 1;
        }
        if (++frames_ % framesPerRow_ != 0) {
            return {};
        }
        const float share = 1 / static_cast<float>(binsPerCell_ * framesPerRow_);
        for (std::int64_t cell = 0; cell < std::ssize(row_); ++cell) {
            const float* first = sums_.data() + cell * binsPerCell_;
            // One more than the mean ratio, so that the dips of noise do not count as shape.
            row_[cell] = 2 + share * std::reduce(first, first + binsPerCell_);
        }
        kernels::toDecibels(row_, row_);
        std::ranges::fill(sums_, 0.0F);
        return row_;
    }

private:
    std::int64_t firstBin_;
    std::int64_t binsPerCell_;
    std::int64_t framesPerRow_;
    std::int64_t frames_ = 0;
    std::vector<float> sums_;
    std::vector<float> row_;
};

/// As forEachScannedFrame(), with no ratios for any of `frames` outside the recording.
void forEachRatioFrame(const ScanPlan& plan, IndexRange frames, const Task& task,
                       const std::function<void(std::int64_t, std::span<const float>)>& onFrame) {
    const std::int64_t begin = std::clamp<std::int64_t>(0, frames.first, frames.end());
    const std::int64_t end =
        std::clamp(static_cast<std::int64_t>(plan.times().count), begin, frames.end());
    for (std::int64_t frame = frames.first; frame < begin; ++frame) {
        onFrame(frame, {});
    }
    forEachScannedFrame(plan, {begin, end - begin}, task,
                        [&](const ScannedFrame& frame) { onFrame(frame.index, frame.ratio); });
    for (std::int64_t frame = end; frame < frames.end(); ++frame) {
        onFrame(frame, {});
    }
}

/// An example, as cells to correlate with.
struct Pattern {
    std::int64_t framesPerRow = 1;
    std::int64_t binsPerCell = 1;
    std::int64_t rows = 0;
    std::int64_t cells = 0;
    /// How many cells it may move up or down.
    std::int64_t shifts = 0;
    /// Of its lowest cell when it is moved furthest down, counted from 0 Hz.
    std::int64_t firstBin = 0;
    /// Rows of width(), of zero mean and unit norm in the first `cells` and zero after them.
    std::vector<float> weights;
    /// Turns a product with the weights into dB between the example's loud and quiet cells.
    double toContrast = 0;
    /// The example's box, with times from the pattern's first frame.
    Region box;

    std::int64_t width() const { return cells + 2 * shifts; }
    IndexRange bins() const { return {firstBin, width() * binsPerCell}; }
};

Pattern patternOf(const Example& example, const Stft& wanted, double wantedRate,
                  const DetectSettings& settings, const Task& task) {
    // The same frames in seconds and hertz, whatever the example's own rate.
    const Signal& signal = *example.signal;
    const auto scaled = [&](std::int64_t samples, std::int64_t least) {
        return std::max<std::int64_t>(
            least, std::llround(static_cast<double>(samples) * signal.sampleRate() / wantedRate));
    };
    const Stft stft{scaled(wanted.fftSize, 4), scaled(wanted.windowSize, 2), scaled(wanted.hop, 1),
                    wanted.window};
    const Grid frequencies = stft.frequencies(signal.sampleRate());
    const Grid times = stft.times(signal);
    const Region& box = example.box;
    // A margin of quiet makes the sound's beginning, end and edges part of its shape.
    IndexRange frames = times.insideOrNearest(box.time);
    const std::int64_t margin = std::max<std::int64_t>(2, frames.count / 8);
    frames = {frames.first - margin, frames.count + 2 * margin};
    const ScanPlan plan{signal, stft,
                        frequencies.insideOrNearest(box.freq.widened(2 * frequencies.step)),
                        settings.noiseWindowS, true};

    Pattern pattern;
    pattern.framesPerRow = (frames.count + mostCells - 1) / mostCells;
    pattern.binsPerCell = (plan.bins.count + mostCells - 1) / mostCells;
    pattern.rows = frames.count / pattern.framesPerRow;
    pattern.cells = plan.bins.count / pattern.binsPerCell;
    pattern.shifts = std::llround(settings.maxShift * static_cast<double>(pattern.cells));
    pattern.firstBin = plan.bins.first - pattern.shifts * pattern.binsPerCell;
    pattern.box = {box.time.shifted(-times.start - times.step * static_cast<double>(frames.first)),
                   box.freq};
    std::vector<float> levels;
    CellPooler pooler(0, pattern.cells, pattern.binsPerCell, pattern.framesPerRow);
    forEachRatioFrame(plan, frames, task, [&](std::int64_t, std::span<const float> ratio) {
        std::ranges::copy(pooler.add(ratio), std::back_inserter(levels));
    });

    const double mean =
        std::accumulate(levels.begin(), levels.end(), 0.0) / static_cast<double>(levels.size());
    double squares = 0;
    double loud = 0;
    for (const float level : levels) {
        squares += (level - mean) * (level - mean);
        loud += std::max(level - mean, 0.0);
    }
    if (squares < 1e-3) {
        throw UnsuitedSearch(example.name() + " is silent.");
    }
    pattern.toContrast = std::sqrt(squares) / loud;
    pattern.weights.resize((pattern.rows - 1) * pattern.width() + pattern.cells);
    for (std::int64_t i = 0; i < std::ssize(levels); ++i) {
        pattern.weights[i / pattern.cells * pattern.width() + i % pattern.cells] =
            static_cast<float>((levels[i] - mean) / std::sqrt(squares));
    }
    return pattern;
}

/// Slides one pattern along a stretch, and keeps the places where the correlation peaks.
class Matcher {
public:
    /// The pattern's first frame is tried at each row that starts in `starts`.
    Matcher(const Pattern& pattern, std::size_t example, const ScanPlan& plan, IndexRange starts)
        : pattern_(pattern), example_(example), times_(plan.times()),
          cellHz_(plan.frequencies().step * static_cast<double>(pattern.binsPerCell)),
          starts_(starts), pooler_(pattern.firstBin - plan.bins.first, pattern.width(),
                                   pattern.binsPerCell, pattern.framesPerRow),
          sums_(pattern.width()), squares_(pattern.width()) {}

    void add(std::int64_t frame, std::span<const float> ratio, std::vector<Detection>& found) {
        const std::int64_t start = frame + 1 - pattern_.rows * pattern_.framesPerRow;
        const auto row = start < starts_.end() ? pooler_.add(ratio) : std::span<const float>();
        if (row.empty()) {
            return;
        }
        const std::size_t size = pattern_.rows * row.size();
        if (rows_.size() >= 8 * size) {
            rows_.erase(rows_.begin(), rows_.end() - static_cast<std::ptrdiff_t>(size));
        }
        rows_.insert(rows_.end(), row.begin(), row.end());
        tally(row, 1);
        if (rows_.size() > size) {
            tally(std::span(rows_).last(size + row.size()).first(row.size()), -1);
        }
        if (rows_.size() < size) {
            return;
        }
        const Detection here = bestShift(std::span(rows_).last(size), start);
        if (rising_ && here.score < previous_.score) {
            flush(found);
        }
        rising_ = here.score >= previous_.score;
        previous_ = here;
    }

    void flush(std::vector<Detection>& found) const {
        if (rising_ && previous_.score >= infoOf(Detector::Template).scores.low) {
            found.push_back(previous_);
        }
    }

private:
    void tally(std::span<const float> row, double sign) {
        for (std::size_t cell = 0; cell < row.size(); ++cell) {
            sums_[cell] += sign * row[cell];
            squares_[cell] += sign * row[cell] * row[cell];
        }
    }

    Detection bestShift(std::span<const float> window, std::int64_t start) const {
        // Correlation ignores level, so without this the ripple of noise would match now and then.
        constexpr double leastContrastDb = 1.5;
        const auto count = static_cast<double>(pattern_.rows * pattern_.cells);
        Detection best{{}, 0, example_};
        for (std::int64_t shift = 0; shift <= 2 * pattern_.shifts; ++shift) {
            const double product = kernels::dot(pattern_.weights, window.subspan(shift));
            if (product * pattern_.toContrast < leastContrastDb) {
                continue;
            }
            const auto total = [&](const std::vector<double>& columns) {
                return std::accumulate(columns.begin() + shift,
                                       columns.begin() + shift + pattern_.cells, 0.0);
            };
            const double sum = total(sums_);
            const double score =
                product / std::sqrt(std::max(total(squares_) - sum * sum / count, 1e-6));
            if (score > best.score) {
                best.score = std::min(score, 1.0);
                best.box = {pattern_.box.time.shifted(times_.start +
                                                      times_.step * static_cast<double>(start)),
                            pattern_.box.freq.shifted(
                                cellHz_ * static_cast<double>(shift - pattern_.shifts))};
            }
        }
        return best;
    }

    const Pattern& pattern_;
    std::size_t example_;
    Grid times_;
    double cellHz_;
    IndexRange starts_;
    CellPooler pooler_;
    std::vector<float> rows_;
    /// Down each column of the last pattern_.rows rows.
    std::vector<double> sums_;
    std::vector<double> squares_;
    Detection previous_;
    bool rising_ = false;
};

/// The matches that no better one overlaps by more than a quarter: of the smaller box if they are
/// of one kind, and else of the larger.
std::vector<Detection> bestMatches(std::vector<Detection> matches,
                                   std::span<const Example> examples) {
    std::ranges::stable_sort(matches, std::greater(), &Detection::score);
    std::multimap<double, Detection> taken;
    std::vector<Detection> kept;
    double longest = 0;
    for (const Detection& match : matches) {
        const auto clashes = [&](const auto& entry) {
            const Detection& other = entry.second;
            const bool alike = examples[match.example].kind == examples[other.example].kind;
            const auto overlap = [&](Interval a, Interval b) {
                return 4 * a.clippedTo(b).size() >
                       (alike ? std::min(a.size(), b.size()) : std::max(a.size(), b.size()));
            };
            return overlap(match.box.time, other.box.time) &&
                   overlap(match.box.freq, other.box.freq);
        };
        if (std::none_of(taken.lower_bound(match.box.time.low - longest),
                         taken.upper_bound(match.box.time.high), clashes)) {
            taken.emplace(match.box.time.low, match);
            longest = std::max(longest, match.box.time.size());
            kept.push_back(match);
        }
    }
    return kept;
}

/// The examples, cut to their recordings. Throws Error for one that cannot be looked for.
std::vector<Example> usableExamples(std::span<const Example> examples, const Region& searched) {
    if (examples.empty()) {
        throw SettingError("The template detector needs at least one example.");
    }
    std::vector<Example> usable;
    for (const Example& example : examples) {
        const Region box = example.box.clippedTo(example.signal->bounds());
        if (box.time.size() <= 0 || box.freq.size() <= 0) {
            throw UnsuitedSearch(example.name() +
                                 " has no duration or no band within its recording.");
        }
        usable.push_back({example.signal, {box.time, box.freq.clippedTo(searched.freq)}});
        if (usable.back().box.freq.size() <= 0) {
            throw UnsuitedSearch(example.name() +
                                 " lies outside the band searched, which ends at " +
                                 frequencyText(searched.freq.high, 5) + ".");
        }
    }
    return usable;
}

} // namespace

std::vector<Detection> detectTemplates(const Signal& signal, const Region& searched,
                                       const DetectSettings& settings,
                                       std::span<const Example> examples, const Task& task) {
    const std::vector<Example> usable = usableExamples(examples, searched);
    const double rate = signal.sampleRate();
    std::vector<std::int64_t> sizes(usable.size());
    std::ranges::transform(usable, sizes.begin(), [&](const Example& example) {
        return windowSizeFor(example.box, rate);
    });
    const Stft stft = settings.stftFor(quantileOf<std::int64_t>(sizes, 0.5));

    std::vector<Pattern> patterns;
    std::int64_t firstBin = stft.fftSize / 2;
    std::int64_t endBin = 0;
    std::int64_t longest = 0;
    for (const Example& example : usable) {
        const Pattern& pattern =
            patterns.emplace_back(patternOf(example, stft, rate, settings, task.inner()));
        firstBin = std::clamp<std::int64_t>(pattern.firstBin, 0, firstBin);
        endBin = std::clamp(pattern.bins().end(), endBin, stft.fftSize / 2 + 1);
        longest = std::max(longest, pattern.rows * pattern.framesPerRow);
    }
    const ScanPlan plan{signal,
                        stft,
                        {firstBin, std::max<std::int64_t>(endBin - firstBin, 1)},
                        settings.noiseWindowS,
                        true};
    // A pattern's margin may begin before the span.
    IndexRange starts = plan.times().inside(searched.time);
    const std::int64_t lead = starts.count > 0 ? 2 + longest / 4 : 0;
    starts = {starts.first - lead, starts.count + lead};

    std::vector<Detection> matches;
    scanStretches(
        plan, starts, task,
        [&](IndexRange stretch, const Task& part) {
            std::vector<Matcher> matchers;
            matchers.reserve(patterns.size());
            for (const Pattern& pattern : patterns) {
                matchers.emplace_back(pattern, matchers.size(), plan, stretch);
            }
            std::vector<Detection> found;
            forEachRatioFrame(plan, {stretch.first, stretch.count + longest}, part,
                              [&](std::int64_t frame, std::span<const float> ratio) {
                                  for (Matcher& matcher : matchers) {
                                      matcher.add(frame, ratio, found);
                                  }
                              });
            for (const Matcher& matcher : matchers) {
                matcher.flush(found);
            }
            return found;
        },
        [&](const std::vector<Detection>& found) {
            std::ranges::copy_if(found, std::back_inserter(matches), [&](const Detection& match) {
                return searched.time.contains(match.box.time.centre());
            });
        });
    return bestMatches(std::move(matches), examples);
}

} // namespace chirpscope
