#pragma once

#include <QHash>
#include <QStringList>

namespace chirpscope {

/// Gathers the warnings of many recordings. A season of one recorder has the same fault in every
/// file, so only the first few recordings with each kind of warning are named.
class RecordingWarnings {
public:
    /// `name` is what tables call the recording.
    void add(const QString& name, const QStringList& warnings);

    /// Each starts with the name of a recording.
    QStringList lines() const;

private:
    struct Kind {
        QStringList named;
        qint64 others = 0;
    };

    /// In the order in which they were met.
    QList<Kind> kinds_;
    /// By the text of a warning without its numbers.
    QHash<QString, qsizetype> places_;
};

} // namespace chirpscope
