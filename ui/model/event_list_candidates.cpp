// Which candidates are hidden, and how many there are.
#include "core/document/verdicts.h"
#include "ui/model/event_list.h"

namespace chirpscope::ui {
namespace {

/// A candidate is near its threshold down to this share of it below. More shows more of the weak
/// ones, which are many.
constexpr double nearShare = 0.4;

void noteName(QStringList& names, const QString& name) {
    if (names.size() < 2 && !name.isEmpty() && !names.contains(name)) {
        names << name;
    }
}

EventList::Census censusOf(const SharedList<Event>& events) {
    EventList::Census census;
    for (const Event& event : events) {
        census.candidates += event.isCandidate() ? 1 : 0;
        census.scored += event.score ? 1 : 0;
        census.relabelled += !event.isCandidate() && !wasRight(event) ? 1 : 0;
        noteName(census.sources, event.origin->source);
        noteName(census.authors, event.origin->author);
    }
    return census;
}

} // namespace

Thresholds EventList::wantedHiding() const {
    Thresholds wanted = weak_ == Weak::All ? Thresholds() : thresholds();
    wanted.precision.reset();
    if (weak_ == Weak::Near) {
        const auto lower = [](double& score) {
            score *= score > 0 ? 1 - nearShare : 1 + nearShare;
        };
        for (LabelThreshold& own : wanted.byLabel) {
            lower(own.score);
        }
        for (std::optional<double>* shared : {&wanted.ofDetectors, &wanted.ofImports}) {
            if (*shared) {
                lower(**shared);
            }
        }
    }
    return wanted;
}

void EventList::setThresholdsQuietly(const Thresholds& thresholds) {
    if (thresholds != this->thresholds()) {
        document_.setThresholds(thresholds);
        emit thresholdChanged();
    }
}

void EventList::catchUp() {
    if (Thresholds wanted = wantedHiding(); wanted != hiding_) {
        hiding_ = std::move(wanted);
        index_.reset();
        select(selected_, current_);
        emit hidingChanged();
        emit boxesChanged(std::nullopt);
        emit changed();
    }
}

void EventList::setThresholds(const Thresholds& thresholds) {
    setThresholdsQuietly(thresholds);
    catchUp();
}

void EventList::setThreshold(double score) {
    Thresholds wanted = thresholds();
    wanted.ofDetectors = score == noThreshold ? std::nullopt : std::optional(score);
    setThresholds(wanted);
}

void EventList::showWeak(Weak weak) {
    weak_ = weak;
    catchUp();
}

std::vector<int> EventList::candidateRows(bool hidden) const {
    std::vector<int> rows;
    forEach([&](int row, const EventRef& ref) {
        if (ref.event.isCandidate() && isHidden(ref.event) == hidden) {
            rows.push_back(row);
        }
    });
    return rows;
}

EventList::Census EventList::census() const {
    Census all;
    for (const Part& part : parts_) {
        auto& [counted, own] = censuses_[part.recording];
        if (!counted.shares(part.own)) {
            counted = part.own;
            own = censusOf(part.own);
        }
        all.candidates += own.candidates;
        all.scored += own.scored;
        all.relabelled += own.relabelled;
        for (const QString& source : std::as_const(own.sources)) {
            noteName(all.sources, source);
        }
        for (const QString& name : std::as_const(own.authors)) {
            noteName(all.authors, name);
        }
    }
    return all;
}

} // namespace chirpscope::ui
