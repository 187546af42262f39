#pragma once

#include "core/batch/part.h"

#include <map>

namespace chirpscope::batch {

/// Finds what keeps the measurements of one table from being compared with each other. It gives one
/// warning for each cause, however many recordings there are.
class Comparability {
public:
    /// A recording from which some values were taken. `name` is what the table calls it.
    void add(const QString& name, const RecordingInfo& info);
    /// The same for a part, unless it has no rows. It also notes the part's clipped events.
    void add(const Part& part);

    QStringList warnings() const;

private:
    struct Examples {
        qint64 count = 0;
        QString first{};

        void add(const QString& example, qint64 more = 1);
    };

    template <typename Value, typename TextOf>
    static QString listed(const std::map<Value, Examples>& groups, const TextOf& textOf);

    std::map<double, Examples> rates_;
    std::map<QString, Examples> gains_;
    Examples clipped_;
};

} // namespace chirpscope::batch
