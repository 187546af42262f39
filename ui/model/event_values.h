#pragma once

#include "ui/model/workspace.h"

#include <QTimer>

#include <unordered_map>

namespace chirpscope::ui {

/// The measured values of every event, kept up to date in the background.
class EventValues : public QObject {
    Q_OBJECT

public:
    explicit EventValues(Workspace& workspace);

    /// Null until the event has been measured as it now is.
    const MeasuredValues* of(const Event& event) const;
    /// Has an event that the user is looking at measured ahead of the rest.
    void hurry(const Event& event);

signals:
    void arrived();

private:
    /// All that the values depend on, given the recording and the settings.
    struct Key {
        int channel = 1;
        Interval time;
        std::optional<double> lowHz;
        std::optional<double> highHz;

        bool operator==(const Key&) const = default;
    };
    struct KeyHash {
        std::size_t operator()(const Key& key) const {
            return qHashMulti(0, key.channel, key.time.low, key.time.high, key.lowHz.value_or(0));
        }
    };
    using Batch = std::vector<std::pair<Key, MeasuredValues>>;

    static Key keyOf(const Event& event);
    void startOver();
    void follow(const std::optional<std::vector<int>>& rows);
    void measureTheRest();
    void measureRows(const std::vector<int>& rows);
    /// Returns whether there is anything to do; `then` is called only if there is.
    bool measure(Job& job, std::vector<Key> rest, const std::function<void()>& then);

    Workspace& workspace_;
    std::unordered_map<Key, MeasuredValues, KeyHash> values_;
    /// How many events there were when the job began. It is not begun again at every edit.
    int listSize_ = 0;
    bool editedMeanwhile_ = false;
    /// Every event that is shown has its values, so an edit need only be followed for its own rows.
    bool complete_ = false;
    std::vector<Key> urgent_;
    QTimer hurrySoon_;
    Job job_;
    Job urgentJob_;
};

} // namespace chirpscope::ui
