#include "core/document/sites.h"

#include <QDir>
#include <QHash>
#include <QRegularExpression>
#include <QSet>

namespace chirpscope {
namespace {

/// Whether a folder's name is one that a recorder gives to a card, or a date, and so names no site.
bool namesNoSite(const QString& name) {
    static const QRegularExpression card(
        R"(^(data ?\d*|dcim|(sd|sd[ _-]?card|card|folder|zoom)[ _-]?\d*|sound_files|[a-z]:)$)",
        QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression date(
        R"(^(20[0-4]\d([-_. ]?(0[1-9]|1[0-2])([-_. ]?[0-3]\d([-_ Tt].*\d)?)?)?)"
        R"(|[0-3]?\d[-_.][0-3]?\d[-_.](20)?\d\d|[1-3]\d[-_]?(0[1-9]|1[0-2])[-_]?[0-3]\d)$)");
    return name.contains(card) || name.contains(date);
}

QString folderAbove(const QString& path) {
    return path.left(std::max<qsizetype>(path.lastIndexOf('/'), 0));
}

QString lastStepOf(const QString& path) {
    return path.mid(path.lastIndexOf('/') + 1);
}

/// `folder`, or the nearest above it whose name could be a site's. Failing that, `folder`.
QString nearestSiteFolder(const QString& folder) {
    static const QRegularExpression nestedDate(R"((^|/)20[0-4]\d/(0[1-9]|1[0-2])(/[0-3]\d)?$)");
    for (QString path = folder; !path.isEmpty(); path = folderAbove(path)) {
        if (!namesNoSite(lastStepOf(path)) && !path.contains(nestedDate)) {
            return path;
        }
    }
    return folder;
}

/// The folder that names the site of each of `folders`.
QStringList siteFolders(QStringList folders) {
    std::ranges::transform(folders, folders.begin(), nearestSiteFolder);
    // A name that all of them share, as in north/wav and south/wav, tells none apart.
    for (;;) {
        QSet<QString> names;
        QSet<QString> above;
        for (const QString& folder : std::as_const(folders)) {
            if (!folder.isEmpty()) {
                names << lastStepOf(folder).toCaseFolded();
                above << nearestSiteFolder(folderAbove(folder));
            }
        }
        if (names.size() != 1 || above.size() < 2 || above.contains(QString()) ||
            std::ranges::all_of(above, namesNoSite, lastStepOf)) {
            return folders;
        }
        for (QString& folder : folders) {
            folder = nearestSiteFolder(folderAbove(folder));
        }
    }
}

/// A table that is read without its recordings has only their names to go by.
QStringList recordingFolders(const Project& project) {
    const bool byName =
        std::ranges::all_of(project.recordings, &QString::isEmpty, &ProjectRecording::path);
    QStringList folders;
    for (const ProjectRecording& recording : project.recordings) {
        const bool isRelative = !recording.path.isEmpty() && QDir::isRelativePath(recording.path);
        folders << folderAbove(byName ? QString(recording.nameInTable).replace('\\', '/')
                               : isRelative
                                   ? QDir::cleanPath(QDir().absoluteFilePath(recording.path))
                                   : recording.path);
    }
    return folders;
}

/// How a row of the deployments fits a folder or one of the folders above it.
struct RowFit {
    /// How many steps the folder that fits has.
    qsizetype depth = 0;
    /// How many of its last steps are the row's too.
    qsizetype sharedSteps = 0;
    std::size_t row = 0;
    /// Whether the row has further steps, as a path from another computer does.
    bool isPartial = false;
};

/// Finds the rows of the deployments that cover a folder.
class RowMatcher {
public:
    explicit RowMatcher(const std::vector<Deployment>& rows) {
        static const QRegularExpression absolute(R"(^([A-Za-z]:)?[/\\])");
        for (const Deployment& row : rows) {
            steps_.push_back(foldedSteps(row.folder));
            isAbsolute_.push_back(row.folder.contains(absolute));
            byLastStep_[steps_.back().empty() ? QString() : steps_.back().back()].push_back(
                steps_.size() - 1);
        }
    }

    /// The innermost folder first, and for one folder the row that says most of its path.
    std::vector<RowFit> fitsOf(const QString& folder) const {
        const QStringList path = foldedSteps(folder);
        std::vector<RowFit> fits;
        for (qsizetype depth = path.size(); depth > 0; --depth) {
            for (const std::size_t row : byLastStep_.value(path[depth - 1])) {
                const QStringList& own = steps_[row];
                const auto end =
                    std::mismatch(own.rbegin(), own.rend(), path.rend() - depth, path.rend()).first;
                const qsizetype shared = end - own.rbegin();
                if (end == own.rend() || ((isAbsolute_[row] || shared == depth) &&
                                          !std::all_of(own.rbegin(), end, namesNoSite))) {
                    fits.push_back({depth, shared, row, end != own.rend()});
                }
            }
        }
        for (const std::size_t row : byLastStep_.value({})) { // "." covers everything
            fits.push_back({.row = row});
        }
        std::ranges::stable_sort(fits, std::greater(), [](const RowFit& fit) {
            return std::pair(fit.depth, fit.sharedSteps);
        });
        return fits;
    }

private:
    std::vector<QStringList> steps_;
    std::vector<bool> isAbsolute_;
    QHash<QString, std::vector<std::size_t>> byLastStep_;
};

/// The rows that cover each folder. A row whose path is another computer's covers only the folders
/// that share most of it, and only those for which no other row does as well.
std::vector<std::vector<std::size_t>> rowsCovering(const QStringList& folders,
                                                   const std::vector<Deployment>& rows) {
    const RowMatcher matcher(rows);
    std::vector<std::vector<RowFit>> fits;
    std::vector<qsizetype> mostShared(rows.size());
    for (const QString& folder : folders) {
        for (const RowFit& fit : fits.emplace_back(matcher.fitsOf(folder))) {
            mostShared[fit.row] = std::max(mostShared[fit.row], fit.sharedSteps);
        }
    }
    std::vector<std::vector<std::size_t>> covering;
    for (const std::vector<RowFit>& own : fits) {
        std::vector<std::size_t>& taken = covering.emplace_back();
        for (const RowFit& fit : own) {
            const auto rivals = [&](const RowFit& other) {
                return other.row != fit.row && other.depth == fit.depth &&
                       other.sharedSteps >= fit.sharedSteps;
            };
            if (!fit.isPartial ||
                (fit.sharedSteps == mostShared[fit.row] && std::ranges::none_of(own, rivals))) {
                taken.push_back(fit.row);
            }
        }
    }
    return covering;
}

void fillBlanks(Deployment& deployment, const Deployment& outer) {
    for (QString Deployment::* text :
         {&Deployment::folder, &Deployment::site, &Deployment::timeZone, &Deployment::clockZone}) {
        deployment.*text = (deployment.*text).isEmpty() ? outer.*text : deployment.*text;
    }
    for (std::optional<double> Deployment::* number :
         {&Deployment::latitude, &Deployment::longitude, &Deployment::clockOffsetS}) {
        deployment.*number = deployment.*number ? deployment.*number : outer.*number;
    }
    for (const auto& [name, value] : outer.columns.asKeyValueRange()) {
        if (deployment.columns.value(name).isEmpty()) {
            deployment.columns[name] = value;
        }
    }
}

/// The fewest last steps of `folder` that none of `others` outside it has anywhere in its path.
QString tellingEndOf(const QString& folder, const QSet<QString>& others) {
    for (qsizetype steps = 1; steps <= folder.count('/'); ++steps) {
        const QString end = folder.section('/', -steps);
        const auto hasItToo = [&, inner = '/' + end + '/', own = folder + '/'](QString other) {
            other += '/';
            return !other.startsWith(own) && other.contains(inner, Qt::CaseInsensitive);
        };
        if (!namesNoSite(end) && std::ranges::none_of(others, hasItToo)) {
            return end;
        }
    }
    return folder;
}

/// Has each row follow its folder. While recordings are still in the old one, a copy of it does.
void moveDeployments(const Project& before, const Sites& was, Project& moved) {
    const Sites now(moved);
    const QStringList oldFolders = recordingFolders(before);
    const QStringList newFolders = recordingFolders(moved);
    const QSet<QString> all(newFolders.begin(), newFolders.end());
    const RowMatcher matcher(before.deployments.items());
    QSet<std::size_t> inUse;
    for (std::size_t index = 0; index < moved.recordings.size(); ++index) {
        inUse.unite({now.rowsOf(index).begin(), now.rowsOf(index).end()});
    }
    QSet<QString> done;
    for (qsizetype index = 0; index < newFolders.size(); ++index) {
        // A folder that has as many rows as the old one is another deployment's.
        if (now.rowsOf(index).size() >= was.rowsOf(index).size() ||
            done.contains(newFolders[index])) {
            continue;
        }
        done << newFolders[index];
        for (const RowFit& fit : matcher.fitsOf(oldFolders[index])) {
            const qsizetype below = foldedSteps(oldFolders[index]).size() - fit.depth;
            Deployment row = before.deployments[fit.row];
            row.folder = tellingEndOf(newFolders[index].section('/', 0, -1 - below), all);
            if (std::ranges::count(was.rowsOf(index), fit.row) > 0 &&
                std::ranges::count(now.rowsOf(index), fit.row) == 0 && !row.folder.isEmpty() &&
                std::ranges::count(moved.deployments, row.folder, &Deployment::folder) == 0) {
                std::vector<Deployment>& rows = moved.deployments.edit();
                (inUse.contains(fit.row) ? rows.emplace_back() : rows[fit.row]) = std::move(row);
                inUse.insert(fit.row);
            }
        }
    }
}

/// Gives `name` to the site's folder of one recording, in that folder's own row.
void nameSite(Project& project, std::size_t recording, const QString& name) {
    project.deployments = deploymentsOfAllSites(project, Sites(project));
    const Sites sites(project);
    const QString& folder = sites.folderOf(recording);
    std::vector<Deployment>& rows = project.deployments.edit();
    for (const std::size_t row : sites.rowsOf(recording)) {
        if (foldedSteps(rows[row].folder).contains(foldedSteps(lastStepOf(folder)).value(0))) {
            rows[row].site = name;
            return;
        }
    }
    const QStringList all = recordingFolders(project);
    rows.push_back({.folder = tellingEndOf(folder, {all.begin(), all.end()}), .site = name});
}

} // namespace

QStringList foldedSteps(QString folder) {
    QStringList steps = folder.replace('\\', '/')
                            .normalized(QString::NormalizationForm_C)
                            .toCaseFolded()
                            .split('/', Qt::SkipEmptyParts);
    steps.removeAll(".");
    steps.removeAll("..");
    return steps;
}

Sites::Sites(const Project& project) {
    QStringList folders;
    QHash<QString, std::size_t> known;
    for (const QString& folder : recordingFolders(project)) {
        if (!known.contains(folder)) {
            known.insert(folder, folders.size());
            folders << folder;
        }
        placeOf_.push_back(known[folder]);
    }
    const std::vector<Deployment>& rows = project.deployments.items();
    const auto covering = rowsCovering(folders, rows);
    std::vector<bool> isUsed(rows.size());
    std::vector<QString> names;
    QStringList uncovered;
    for (const QString& folder : siteFolders(folders)) {
        Place place{folder, covering[places_.size()]};
        for (const std::size_t row : place.rows) {
            fillBlanks(place.deployment, rows[row]);
            isUsed[row] = true;
        }
        fillBlanks(place.deployment, {.timeZone = project.timeZone});
        names.push_back(place.deployment.site.isEmpty() ? lastStepOf(folder)
                                                        : place.deployment.site);
        if (place.rows.empty() && !rows.empty()) {
            uncovered << (folder.isEmpty() ? "one that is not named" : lastStepOf(folder));
        }
        places_.push_back(std::move(place));
    }
    for (std::size_t index = 0; const ProjectRecording& recording : project.recordings) {
        const QString& usual = names[placeOf_[index++]];
        names_.push_back(recording.site.isEmpty() ? usual : recording.site);
    }
    QStringList unused;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        columns_ << rows[row].columns.keys();
        columns_.removeDuplicates();
        unused << (isUsed[row] ? QStringList() : QStringList{rows[row].folder});
    }
    uncovered.removeDuplicates();
    for (const auto& [list, text] :
         {std::pair{unused,
                    R"(Deployments that cover no recording (%1), such as "%2", are not used.)"},
          {uncovered, R"(Folders that no deployment covers (%1), such as "%2", keep their own )"
                      "names and clocks."}}) {
        if (!list.empty()) {
            warnings_ << QString(text).arg(QString::number(list.size()), list.front());
        }
    }
}

std::vector<Deployment> deploymentsOfAllSites(const Project& project, const Sites& sites) {
    std::vector<Deployment> rows = project.deployments.items();
    QSet<QString> all;
    QStringList wanted;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const QString& folder = sites.folderOf(index);
        if (!all.contains(folder) && !folder.isEmpty() && sites.rowsOf(index).empty()) {
            wanted << folder;
        }
        all << folder;
    }
    for (const QString& folder : std::as_const(wanted)) {
        rows.push_back({.folder = tellingEndOf(folder, all)});
    }
    return rows;
}

void keepSites(const Project& before, Project& moved) {
    const Sites was(before);
    moveDeployments(before, was, moved);
    const Sites now(moved);
    // The recordings of each new folder, and whether any of them was there before.
    QMap<QString, std::vector<std::size_t>> byFolder;
    QSet<QString> settled;
    for (std::size_t index = 0; index < moved.recordings.size(); ++index) {
        const ProjectRecording& old = before.recordings[index];
        if (old.path == moved.recordings[index].path) {
            settled << now.folderOf(index);
        } else if (old.site.isEmpty() && (old.facts || old.fileBytes > 0)) {
            // One that has never been seen had only a guess for a path, and so for a site.
            byFolder[now.folderOf(index)].push_back(index);
        }
    }
    for (const auto& [folder, indices] : byFolder.asKeyValueRange()) {
        const QString& name = was.nameOf(indices.front());
        const bool isOneSite = std::ranges::all_of(
            indices, [&](std::size_t index) { return was.nameOf(index) == name; });
        if (settled.contains(folder) || (isOneSite && name == now.nameOf(indices.front()))) {
            continue;
        }
        if (isOneSite) {
            nameSite(moved, indices.front(), name);
            continue;
        }
        for (const std::size_t index : indices) {
            moved.recordings[index].site = was.nameOf(index);
        }
    }
}

} // namespace chirpscope
