#pragma once

#include "ui/model/workspace.h"

#include <QTimer>

#include <unordered_map>

namespace chirpscope::ui {

/// The measured values of events, kept up to date in the background: of those on the recordings
/// that are shown, of those that are looked at, and on request of all that are listed.
class EventValues : public QObject {
    Q_OBJECT

public:
    explicit EventValues(Workspace& workspace);

    /// With the times of its own recording. Null until the event has been measured as it now is.
    const MeasuredValues* of(const EventRef& ref) const;
    /// Has an event that the user is looking at measured ahead of the rest.
    void hurry(const EventRef& ref);
    /// Also measures the rows of other recordings, for as long as they are listed.
    void measureEveryRow();

signals:
    void arrived();

private:
    /// All that the values depend on, given the list of recordings and the settings.
    struct Key {
        std::size_t recording = 0;
        int channel = 1;
        Interval time;
        std::optional<double> lowHz;
        std::optional<double> highHz;
        /// These two are left empty unless values that depend on them are measured.
        EventTrack track{};
        std::vector<Interval> elements{};

        bool operator==(const Key&) const = default;
    };
    struct KeyHash {
        std::size_t operator()(const Key& key) const {
            return qHashMulti(key.recording, key.channel, key.time.low, key.time.high,
                              key.lowHz.value_or(0));
        }
    };
    using Batch = std::vector<std::pair<Key, MeasuredValues>>;

    Key keyOf(const EventRef& ref) const;
    void startOver();
    void followShown();
    void follow(const std::optional<std::vector<int>>& rows);
    void measureTheRest();
    void measureRows(const std::vector<int>& rows);
    /// Returns whether there is anything to do; `then` is called only if there is.
    bool measure(Job& job, std::vector<Key> rest, const std::function<void()>& then);

    Workspace& workspace_;
    std::unordered_map<Key, MeasuredValues, KeyHash> values_;
    std::vector<std::size_t> shown_;
    bool everyRow_ = false;
    bool withTracks_ = false;
    bool withElements_ = false;
    /// How many events there were when the job began. It is not begun again at every edit.
    int listSize_ = 0;
    bool editedMeanwhile_ = false;
    /// Every event that is wanted has its values, so an edit need only be followed for its own
    /// rows.
    bool complete_ = false;
    std::vector<Key> urgent_;
    QTimer hurrySoon_;
    Job job_;
    Job urgentJob_;
};

} // namespace chirpscope::ui
