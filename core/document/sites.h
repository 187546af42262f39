#pragma once

#include "core/document/project.h"

namespace chirpscope {

/// The site of each of a project's recordings, and the deployment that covers it. Recordings are
/// known by their indices. It keeps no reference to the project.
///
/// A site is called what the user has typed for the recording, else what its deployment says, else
/// after the innermost folder that tells recorders apart, which is not `Data` or a date.
class Sites {
public:
    explicit Sites(const Project& project);

    const QString& nameOf(std::size_t recording) const { return names_[recording]; }
    /// The folder from which the site takes its name by default.
    const QString& folderOf(std::size_t recording) const { return placeOf(recording).folder; }
    /// The rows that cover the recording, as one: the row of the innermost folder comes first, and
    /// the others fill its blanks. The project's time zone fills in last.
    const Deployment& deploymentOf(std::size_t recording) const {
        return placeOf(recording).deployment;
    }
    /// The indices of those rows among the project's deployments, the innermost first.
    const std::vector<std::size_t>& rowsOf(std::size_t recording) const {
        return placeOf(recording).rows;
    }
    /// The names of the deployments' further columns.
    const QStringList& columns() const { return columns_; }
    /// Tells of rows that cover no recording, and of recordings that no row covers.
    const QStringList& warnings() const { return warnings_; }

private:
    /// What the recordings of one folder share.
    struct Place {
        QString folder{};
        std::vector<std::size_t> rows{};
        Deployment deployment{};
    };

    const Place& placeOf(std::size_t recording) const { return places_[placeOf_[recording]]; }

    std::vector<Place> places_;
    std::vector<std::size_t> placeOf_;
    std::vector<QString> names_;
    QStringList columns_;
    QStringList warnings_;
};

/// The names of the folders in a path from any system, in a form that ignores letter case.
QStringList foldedSteps(QString folder);

/// The project's deployments, and after them a blank row for each site's folder that has none.
std::vector<Deployment> deploymentsOfAllSites(const Project& project, const Sites& sites);

/// After recordings have been given other paths, lets each keep the site and the deployment that it
/// had in `before`, whose recordings have the same indices.
void keepSites(const Project& before, Project& moved);

} // namespace chirpscope
