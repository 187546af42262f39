#pragma once

#include "ui/features/exchange/figure_plan.h"
#include "ui/model/job.h"

#include <QDialog>

class QLabel;
class QTextEdit;

namespace chirpscope::ui {

class FigureForm;

/// Asks what a figure is to show and how it is to look, beside a preview and a caption. The choices
/// are remembered however the dialog is closed.
class FigureDialog : public QDialog {
    Q_OBJECT

public:
    explicit FigureDialog(MainWindow& window);

    FigureOptions options() const;
    void done(int result) override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void refresh();
    void drawPreview();
    void showText(const QString& text);
    void setCaption(const StyledText& caption);
    void copyCaption();

    MainWindow& window_;
    FigureForm* form_;
    QLabel* preview_;
    QTextEdit* captionBox_;
    QPushButton* copy_;
    QLabel* remark_;
    QPushButton* export_ = nullptr;
    StyledText caption_;
    /// Of `pictured_`. They serve the preview at any size.
    FigurePlan::Pictures pictures_;
    std::optional<FigurePlan> pictured_;
    /// Why `pictured_` has none.
    QString failure_;
    Job picturesJob_;
    Job previewJob_;
};

} // namespace chirpscope::ui
