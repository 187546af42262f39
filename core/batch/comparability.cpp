#include "core/batch/comparability.h"

#include "core/base/number_text.h"

namespace chirpscope::batch {

void Comparability::Examples::add(const QString& example, qint64 more) {
    if (count == 0) {
        first = example;
    }
    count += more;
}

void Comparability::add(const QString& name, const RecordingInfo& info) {
    rates_[info.sampleRate].add(name);
    if (!info.statedGain.isEmpty()) {
        gains_[info.statedGain].add(name);
    }
}

void Comparability::add(const Part& part) {
    if (!part.values.empty()) {
        add(part.name, part.info);
    }
    if (!part.clippedIds.empty()) {
        clipped_.add("event " + part.clippedIds.front() + " of " + part.name,
                     part.clippedIds.size());
    }
}

template <typename Value, typename TextOf>
QString Comparability::listed(const std::map<Value, Examples>& groups, const TextOf& textOf) {
    constexpr qsizetype mostListed = 5;
    QStringList texts;
    for (const auto& [value, recordings] : groups) {
        if (texts.size() == mostListed) {
            texts << "and others";
            break;
        }
        texts << textOf(value) + " in " + recordings.first +
                     (recordings.count > 1 ? QString(" and %1 more").arg(recordings.count - 1)
                                           : QString());
    }
    return texts.join(", ");
}

QStringList Comparability::warnings() const {
    QStringList all;
    if (rates_.size() > 1) {
        const auto rateText = [](double rate) {
            return QString::fromStdString(frequencyText(rate, 7));
        };
        all << "The recordings' sample rates differ (" + listed(rates_, rateText) +
                   "). One window size then gives each rate another resolution, so ranges, spreads "
                   "and slopes cannot be compared. Measure each rate apart, with a window size in "
                   "proportion to it.";
    }
    if (gains_.size() > 1) {
        all << "The recordings state different gains (" + listed(gains_, std::identity()) +
                   "), so their levels and energies cannot be compared. For sound pressure, "
                   "measure "
                   "each gain apart, and give its value in dB.";
    }
    if (clipped_.count > 0) {
        all << QString("Some events are clipped (%1), such as %2, because the sound overloaded the "
                       "recorder. That adds false harmonics and lowers the level, so their values "
                       "cannot be compared with the others.")
                   .arg(QString::number(clipped_.count), clipped_.first);
    }
    return all;
}

} // namespace chirpscope::batch
