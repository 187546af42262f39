#include "core/tables/file_sharing.h"

#include <QFileInfo>

#include <map>
#include <set>

namespace chirpscope {
namespace {

/// Two files can match only if they have one of these in common.
QStringList nameAndStem(const QString& path) {
    const QString name = foldedName(path);
    return {name, QFileInfo(name).completeBaseName()};
}

} // namespace

QString foldedName(QString path) {
    return path.replace('\\', '/')
        .section('/', -1)
        .normalized(QString::NormalizationForm_C)
        .toCaseFolded();
}

QHash<QString, std::vector<std::size_t>> recordingsByName(const std::vector<Event>& events,
                                                          const QStringList& paths) {
    QHash<QString, std::vector<qsizetype>> namesakes;
    for (qsizetype index = 0; index < paths.size(); ++index) {
        for (const QString& key : nameAndStem(paths[index])) {
            namesakes[key].push_back(index);
        }
    }
    QHash<QString, std::vector<std::size_t>> owners;
    QHash<QString, int> fitOfName;
    std::vector<int> bestFitOfPath(paths.size());
    for (const Event& event : events) {
        if (event.file.isEmpty() || owners.contains(event.file)) {
            continue;
        }
        std::map<int, std::set<std::size_t>> byFit{{0, {}}};
        for (const QString& key : nameAndStem(event.file)) {
            for (const qsizetype index : namesakes.value(key)) {
                if (const int fit = fileMatch(event.file, paths[index]); fit > 0) {
                    byFit[fit].insert(index);
                }
            }
        }
        const auto& [fit, best] = *byFit.rbegin();
        owners.insert(event.file, {best.begin(), best.end()});
        fitOfName.insert(event.file, fit);
        for (const std::size_t index : best) {
            bestFitOfPath[index] = std::max(bestFitOfPath[index], fit);
        }
    }
    for (auto owner = owners.begin(); owner != owners.end(); ++owner) {
        std::erase_if(*owner, [&](std::size_t index) {
            return fitOfName[owner.key()] < bestFitOfPath[index];
        });
    }
    return owners;
}

} // namespace chirpscope
