#pragma once

#include "core/reports/survey/survey.h"
#include "ui/model/workspace.h"

#include <QAbstractTableModel>

namespace chirpscope::ui {

/// The project's deployments, with a blank row for each site that has none. Their cells can be
/// edited. The last columns say what follows from them.
class SitesTable : public QAbstractTableModel {
    Q_OBJECT

public:
    SitesTable(Workspace& workspace, QObject* parent);

    const std::vector<Deployment>& rows() const { return rows_; }
    /// Takes the rows from the document.
    void refresh();
    /// Fills in the last columns. `survey` is of the project as it now is.
    void describe(const FieldSurvey& survey);
    /// Gives `text` to all these cells as one edit, or says why not and gives it to none. A row
    /// whose folder is cleared goes.
    bool enter(const QModelIndexList& cells, const QString& text);
    /// The same for lines of tab-separated cells, as a spreadsheet copies them, from `corner` on.
    bool paste(const QModelIndex& corner, const QString& text);
    /// As in a file. Empty for the columns that cannot be edited.
    QString headingOf(int column) const { return headings_.value(column); }

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    void refused(const QString& why);
    void entered();

private:
    /// The columns after the deployments' own.
    enum Fact { Recordings, Searched, FirstStart, Sunrise, FactCount };
    /// What the recordings of one row have.
    struct Covered {
        int recordings = 0;
        int searched = 0;
        std::optional<ClockTime> firstStart{};
        QString sunrise{};
        /// What holds for the first of them, also where the row is blank.
        Deployment inForce{};
    };

    bool enterEach(const std::vector<std::pair<QModelIndex, QString>>& entries);
    static QString factOf(const Covered& covered, int fact);

    Workspace& workspace_;
    std::vector<Deployment> rows_;
    QStringList headings_;
    std::vector<Covered> covered_;
    /// For each recording, the rows that cover it.
    std::vector<std::vector<std::size_t>> rowsOfRecordings_;
};

} // namespace chirpscope::ui
