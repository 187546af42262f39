#include "core/analysis/learn/odd_examples.h"

#include "core/base/number_text.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <map>
#include <utility>

namespace chirpscope::learn {
namespace {

// These numbers were chosen so that the calls of the labelled sets of docs/detectors.md, which vary
// as real calls do, seldom count as odd.

constexpr std::size_t fewestToBeOddAmong = 3;
/// At most one example in this many is odd for one reason, though one always may be.
constexpr std::size_t oddOneIn = 5;
/// An example is odd if it lasts this many times as long as the longest of the rest, or if the
/// shortest of the rest lasts the second number of times as long. A long box does more harm.
constexpr double oddlyLong = 4;
constexpr double oddlyShort = 8;
/// A band is odd if it shares less than this with the usual band, as intersection over union.
constexpr double leastUsualBand = 0.15;
/// Sounds are compared only among this many examples. Among more, one odd sound does no harm.
constexpr std::size_t mostComparedExamples = 40;
/// A box is empty if its peak curve stays under the first level, where those of the other examples
/// reach the second.
constexpr double emptyBoxDb = 4;
constexpr double plainCallDb = 10;
/// A sound is odd if its correlation with the nearest other example is under the first value,
/// where that of the others is over the second.
constexpr double unlikeCorrelation = 0.3;
constexpr double alikeCorrelation = 0.65;

/// Finds the odd ones among the examples of one label.
class OddnessCheck {
public:
    OddnessCheck(const std::vector<Example>& examples, std::vector<std::size_t> members,
                 std::vector<OddExample>& odd)
        : examples_(examples), members_(std::move(members)), odd_(odd) {}

    void checkDurations() {
        const auto durationOf = [this](std::size_t index) {
            return examples_[index].box.time.size();
        };
        std::ranges::stable_sort(members_, {}, durationOf);
        const double usualS = durationOf(members_[members_.size() / 2]);
        const std::size_t last = members_.size() - 1;
        Interval ordinary{0, HUGE_VAL};
        for (std::size_t count = 1; count <= mostOdd(); ++count) {
            if (const double rest = durationOf(members_[last - count]);
                durationOf(members_[last - count + 1]) > oddlyLong * rest) {
                ordinary.high = rest;
            }
            if (const double rest = durationOf(members_[count]);
                oddlyShort * durationOf(members_[count - 1]) < rest) {
                ordinary.low = rest;
            }
        }
        leaveOut([&](std::size_t index) {
            return ordinary.contains(durationOf(index))
                       ? std::string()
                       : "lasts " + roundedText(durationOf(index), 3) +
                             " s, where the others last about " + roundedText(usualS, 2) + " s";
        });
    }

    void checkBands() {
        const Interval usual = usualBand();
        const auto isOdd = [&](std::size_t index) {
            return intersectionOverUnion(examples_[index].box.freq, usual) < leastUsualBand;
        };
        if (std::cmp_less_equal(std::ranges::count_if(members_, isOdd), mostOdd())) {
            leaveOut([&](std::size_t index) {
                return isOdd(index)
                           ? "has another band than the others, which lie from about " +
                                 frequencyText(usual.low, 2) + " to " + frequencyText(usual.high, 2)
                           : std::string();
            });
        }
    }

    void checkSounds(const Task& task) {
        if (members_.size() < fewestToBeOddAmong || members_.size() > mostComparedExamples) {
            return;
        }
        const std::vector<Heard> heard = listen(task);
        std::vector<double> tops;
        std::vector<double> nearest(heard.size(), -1);
        for (std::size_t i = 0; i < heard.size(); ++i) {
            tops.push_back(heard[i].topDb);
            for (std::size_t j = 0; j < heard.size(); ++j) {
                const double correlation =
                    kernels::dot(heard[i].patch.picture, heard[j].patch.picture);
                nearest[i] = i == j ? nearest[i] : std::max(nearest[i], correlation);
            }
        }
        // These are the lowest values once as many are set aside as may be odd.
        const auto lowestOfTheRest = [this](std::vector<double> values) {
            std::ranges::sort(values);
            return values[mostOdd()];
        };
        const bool restArePlain = lowestOfTheRest(tops) >= plainCallDb;
        const bool restAreAlike = lowestOfTheRest(nearest) >= alikeCorrelation;
        for (std::size_t i = 0; i < heard.size(); ++i) {
            if (examples_[members_[i]].wasOffered) {
                continue;
            }
            if (restArePlain && tops[i] < emptyBoxDb) {
                odd_.push_back({members_[i], "holds no sound above the background", true});
            } else if (restAreAlike && nearest[i] < unlikeCorrelation) {
                odd_.push_back({members_[i], "sounds unlike the others", false});
            }
        }
    }

private:
    struct Heard {
        Patch patch;
        double topDb = 0;
    };

    std::size_t mostOdd() const { return std::max<std::size_t>(1, members_.size() / oddOneIn); }

    /// Leaves out each drawn example for which `reasonOf` gives a reason.
    template <typename ReasonOf>
    void leaveOut(const ReasonOf& reasonOf) {
        std::erase_if(members_, [&](std::size_t index) {
            const std::string reason =
                examples_[index].wasOffered ? std::string() : reasonOf(index);
            if (!reason.empty()) {
                odd_.push_back({index, reason, true});
            }
            return !reason.empty();
        });
    }

    Interval usualBand() const {
        std::vector<double> lows;
        std::vector<double> highs;
        for (const std::size_t index : members_) {
            lows.push_back(examples_[index].box.freq.low);
            highs.push_back(examples_[index].box.freq.high);
        }
        return {medianOf<double>(lows), medianOf<double>(highs)};
    }

    std::vector<Heard> listen(const Task& task) const {
        std::vector<double> durations(members_.size());
        std::ranges::transform(members_, durations.begin(), [this](std::size_t index) {
            return examples_[index].box.time.size();
        });
        const FrontEnd frontEnd = FrontEnd::suiting(std::move(durations), usualBand());
        std::vector<Heard> heard(members_.size());
        parallelFor(heard.size(), task, [&](std::size_t i) {
            const Example& example = examples_[members_[i]];
            const Interval time = example.box.time;
            const IndexRange rows = frontEnd.rowsOf(*example.signal)
                                        .inside(time.widened(time.size() / 2 + frontEnd.stepS));
            if (rows.count > 0) {
                const BandFeatures features(*example.signal, frontEnd, rows, task.inner());
                const IndexRange own = features.rowsOf(time);
                heard[i] = {Patch::of(features, own),
                            std::ranges::max(features.peak.values().subspan(own.first, own.count))};
            }
        });
        return heard;
    }

    const std::vector<Example>& examples_;
    /// These are the indices of the label's examples that have not been left out.
    std::vector<std::size_t> members_;
    std::vector<OddExample>& odd_;
};

} // namespace

std::vector<OddExample> oddExamples(const std::vector<Example>& examples, const Task& task) {
    std::map<int, std::vector<std::size_t>> labels;
    for (std::size_t index = 0; index < examples.size(); ++index) {
        // Learning refuses a box that lies outside its recording, with a message of its own.
        const Region box = examples[index].box.clippedTo(examples[index].signal->bounds());
        if (box.time.size() > 0 && box.freq.size() > 0) {
            labels[examples[index].kind].push_back(index);
        }
    }
    std::vector<OddExample> odd;
    for (const auto& [label, members] : labels) {
        if (members.size() >= fewestToBeOddAmong) {
            OddnessCheck check(examples, members, odd);
            check.checkDurations();
            check.checkBands();
            check.checkSounds(task.inner());
        }
    }
    std::ranges::sort(odd, {}, &OddExample::index);
    return odd;
}

} // namespace chirpscope::learn
