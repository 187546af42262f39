#pragma once

#include "core/reports/survey/survey.h"

#include <QSet>

namespace chirpscope {

/// Cuts recordings into the parts that were searched for the same labels. Each such set of labels
/// is a scope, and has a number.
class SearchScopes {
public:
    static constexpr int unsearched = 0;
    static constexpr int anything = 1;

    struct Part {
        Interval time{};
        int scope = unsearched;
    };

    /// With `allSearched`, every recording counts as searched for anything.
    explicit SearchScopes(bool allSearched) : allSearched_(allSearched) {}

    /// They cover `span`, in order. Without a `channel`, a search on any channel counts.
    std::vector<Part> partsOf(const SurveyedRecording& recording, Interval span,
                              std::optional<int> channel);
    int scopeAt(const SurveyedRecording& recording, double second, std::optional<int> channel);

    bool covers(int scope, const QString& label) const {
        return scope == anything || labels_[scope].contains(label);
    }
    /// Empty for `unsearched` and `anything`.
    const QSet<QString>& labelsOf(int scope) const { return labels_[scope]; }

private:
    bool allSearched_;
    /// The searches' lists of labels that have been met.
    std::vector<QStringList> lists_;
    /// By the places of their lists.
    std::map<std::vector<std::size_t>, int> scopes_;
    std::vector<QSet<QString>> labels_ = std::vector<QSet<QString>>(anything + 1);
};

} // namespace chirpscope
