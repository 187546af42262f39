#pragma once

#include "ui/model/workspace.h"

#include <QTableWidget>

namespace chirpscope::ui {

/// A threshold in a few characters: "0.62", "none", or "∞" if no candidate counts.
QString thresholdText(std::optional<double> threshold);

/// Where the threshold of a label comes from, or why the verdicts give none, as a sentence.
QString thresholdStory(const LabelCheck& check, const Thresholds& thresholds);

/// A row for each proposed label, with its verdicts, its threshold and its precision. The selected
/// row is the chosen label of the workspace's checks.
class LabelCheckTable : public QTableWidget {
    Q_OBJECT

public:
    enum Column {
        Name,
        Right,
        Threshold,
        Bounds,
        Candidates,
        Counted,
        Precision,
        Remark,
        ColumnCount
    };
    /// The brief form has fewer columns, and a first row for all labels if there are several.
    enum class Form { Brief, Full };

    LabelCheckTable(Workspace& workspace, Form form);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    QStringList cellsOf(const LabelCheck& check) const;

    Workspace& workspace_;
    Form form_;
    /// The label of each row.
    std::vector<std::optional<QString>> labels_;
};

} // namespace chirpscope::ui
