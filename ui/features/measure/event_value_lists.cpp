#include "ui/features/measure/event_value_lists.h"

#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

/// In a few characters: in the value's unit, or as a percentage of an energy or a power.
QString shiftText(double shift, double value, const ShownUnit& unit) {
    if (unit.plain.starts_with("FS")) {
        const double percent = 100 * shift / value;
        return percent < 1     ? "<1%"
               : percent < 999 ? qs("±" + fixedText(percent, 0) + "%")
                               : ">999%";
    }
    shift /= unit.size;
    if (shift >= 1e6) {
        return qs("±" + roundedText(shift / 1e6, 2) + "M");
    }
    if (shift >= 1e3) {
        return qs("±" + roundedText(shift / 1e3, 2) + "k");
    }
    if (shift < 1e-9) { // it moves in jumps, and made none: that is no claim of precision
        return {};
    }
    if (shift < 0.001) { // with no zero in front, so that it fits
        return qs("±" + fixedText(std::max(shift, 1e-4), 4).substr(1));
    }
    return qs("±" + (shift < 0.01 ? fixedText(shift, 3) : roundedText(shift, 2)));
}

} // namespace

EventValueLists::EventValueLists(Observed<QStringList>& pinned, QObject* parent)
    : QObject(parent), pinned_(pinned), leading_(new ValueList), all_(new ValueList(&pinned)) {
    leading_->setObjectName("leadingValues");
    all_->setObjectName("allValues");
    pinned.watch(this, [this] { listPinned(); });
    setOptions({}, {}, 1);
}

void EventValueLists::setOptions(const MeasureOptions& options, UnitChoice units,
                                 double sampleRate) {
    sampleRate_ = sampleRate;
    if (!titles_.empty() && options == options_ && units == units_) {
        return;
    }
    options_ = options;
    units_ = units;
    const double share = options.settings.energyFraction;
    titles_ = ValueTitle::ofMeasurements(units, share);
    for (const OptionalColumn& column : optionalColumns(options)) {
        const QString raven =
            column.ravenName.empty()
                ? QString()
                : tr(" With the default settings it is Raven's “%1”.").arg(qs(column.ravenName));
        titles_.push_back({qs(column.key), translated(column.group),
                           columnTitle(column.key, column.group, column.title, share),
                           columnHelp(qs(column.help), column.unit, share) + raven,
                           units.unitOf(qs(column.key), column.unit)});
        titles_.back().unit.words = column.words;
    }
    readings_.assign(titles_.size(), {});
    all_->setTitles(titles_);
    listPinned();
}

void EventValueLists::listPinned() {
    std::vector<ValueTitle> pinned;
    for (const QString& key : *pinned_) {
        if (const auto title = std::ranges::find(titles_, key, &ValueTitle::key);
            title != titles_.end() && std::ranges::count(pinned, key, &ValueTitle::key) == 0) {
            pinned.push_back(*title);
        }
    }
    leading_->setTitles(pinned);
    publish();
}

void EventValueLists::publish() {
    for (std::size_t i = 0; i < titles_.size(); ++i) {
        leading_->setReading(titles_[i].key, readings_[i]);
        all_->setReading(titles_[i].key, readings_[i]);
    }
}

void EventValueLists::setValue(std::size_t index, std::optional<double> value) {
    readings_[index] = {.value = value,
                        .text = titles_[index].unit.text(value, sampleRate_),
                        .remarks = value ? QString() : tr("It is undefined for this box.")};
}

void EventValueLists::showValues(const MeasuredValues& values) {
    readings_.assign(titles_.size(), {});
    for (std::size_t i = 0; i < values.size(); ++i) {
        setValue(i, values[i]);
    }
    publish();
}

void EventValueLists::showOptionalValues(const MeasuredValues& values) {
    const std::size_t first = measurements().size();
    for (std::size_t i = 0; i < std::min(values.size(), titles_.size() - first); ++i) {
        setValue(first + i, values[i]);
    }
    publish();
}

void EventValueLists::showInterference(const Interference& interference) {
    for (std::size_t i = 0; i < interference.causeOfValue.size(); ++i) {
        if (const Removal cause = interference.causeOfValue[i]; cause.any()) {
            const ShownUnit& unit = titles_[i].unit;
            readings_[i].moved = true;
            readings_[i].remarks.prepend(tr("Without the %1 it is %2 %3. ")
                                             .arg(qs(cause.nouns()),
                                                  unit.text(interference.callAlone[i], sampleRate_),
                                                  unit.name));
        }
    }
    publish();
}

double EventValueLists::gridStep(const std::string& unit) const {
    const Stft& stft = options_.settings.stft;
    return unit == "s"    ? static_cast<double>(stft.hop) / sampleRate_
           : unit == "Hz" ? stft.frequencies(sampleRate_).step
                          : 0;
}

void EventValueLists::showFragility(const std::vector<Fragility>& fragility) {
    for (std::size_t i = 0; i < fragility.size(); ++i) {
        const auto& [shift, fragile] = fragility[i];
        if (!shift) {
            continue;
        }
        ValueReading& reading = readings_[i];
        const ShownUnit& unit = titles_[i].unit;
        const double step = gridStep(unit.plain);
        const double shown = std::max(*shift, step);
        reading.fragile = fragile;
        reading.shift = shiftText(shown, reading.value.value_or(0), unit);
        reading.remarks +=
            (*shift < step / 2
                 ? tr("It stays when the box's edges move by 10%, but the grid has steps of %1 %2.")
             : fragile ? tr("In this box it is fragile: it moves by up to %1 %2 when the edges "
                            "move by 10%.")
                       : tr("It moves by up to %1 %2 when the box's edges move by 10%."))
                .arg(unit.text(shown, sampleRate_), unit.name);
    }
    publish();
}

} // namespace chirpscope::ui
