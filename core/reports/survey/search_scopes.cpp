#include "core/reports/survey/search_scopes.h"

#include <set>

namespace chirpscope {

std::vector<SearchScopes::Part> SearchScopes::partsOf(const SurveyedRecording& recording,
                                                      Interval span, std::optional<int> channel) {
    std::set<double> ends{span.high};
    for (const SearchRecord& search : recording.searches) {
        if (search.time && !allSearched_) {
            ends.insert({span.clamp(search.time->low), span.clamp(search.time->high)});
        }
    }
    std::vector<Part> parts;
    for (double from = span.low; const double to : ends) {
        if (to > from) {
            parts.push_back({{from, to}, scopeAt(recording, (from + to) / 2, channel)});
        }
        from = to;
    }
    return parts;
}

int SearchScopes::scopeAt(const SurveyedRecording& recording, double second,
                          std::optional<int> channel) {
    if (allSearched_) {
        return anything;
    }
    std::vector<std::size_t> places;
    for (const SearchRecord& search : recording.searches) {
        if ((search.time && !search.time->contains(second)) ||
            (search.channel && channel && search.channel != channel)) {
            continue;
        }
        if (search.labels.empty()) {
            return anything;
        }
        places.push_back(std::ranges::find(lists_, search.labels) - lists_.begin());
        if (places.back() == lists_.size()) {
            lists_.push_back(search.labels);
        }
    }
    if (places.empty()) {
        return unsearched;
    }
    const auto [entry, isNew] = scopes_.try_emplace(places, static_cast<int>(labels_.size()));
    if (isNew) {
        QSet<QString>& labels = labels_.emplace_back();
        for (const std::size_t place : places) {
            labels.unite({lists_[place].cbegin(), lists_[place].cend()});
        }
    }
    return entry->second;
}

} // namespace chirpscope
