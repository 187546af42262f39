#include "core/reports/recording_warnings.h"

#include <QRegularExpression>

namespace chirpscope {

void RecordingWarnings::add(const QString& name, const QStringList& warnings) {
    constexpr qsizetype mostNamed = 3;
    static const QRegularExpression numbers(R"(\d[\d.:]*)");
    for (const QString& warning : warnings) {
        const QString wording = QString(warning).remove(numbers);
        if (!places_.contains(wording)) {
            places_.insert(wording, kinds_.size());
            kinds_.emplace_back();
        }
        Kind& kind = kinds_[places_[wording]];
        if (kind.named.size() < mostNamed) {
            kind.named << name + ": " + warning;
        } else {
            ++kind.others;
        }
    }
}

QStringList RecordingWarnings::lines() const {
    QStringList all;
    for (const Kind& kind : kinds_) {
        all << kind.named;
        if (kind.others > 0) {
            all.back() += QString(" More recordings have such a warning (%1).").arg(kind.others);
        }
    }
    return all;
}

} // namespace chirpscope
