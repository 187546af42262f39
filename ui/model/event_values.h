#pragma once

#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// The measured values of every event, kept up to date in the background.
class EventValues : public QObject {
    Q_OBJECT

public:
    explicit EventValues(Workspace& workspace);

    /// Null until the event has been measured as it now is.
    const MeasuredValues* of(const Event& event) const;

signals:
    void arrived();

private:
    /// All that the values depend on, given the recording and the settings.
    using Key = std::tuple<int, double, double, std::optional<double>, std::optional<double>>;
    using Batch = std::vector<std::pair<Key, MeasuredValues>>;

    static Key keyOf(const Event& event);
    void startOver();
    void measureTheRest();

    Workspace& workspace_;
    std::map<Key, MeasuredValues> values_;
    Job job_;
};

} // namespace chirpscope::ui
