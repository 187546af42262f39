#pragma once

#include "ui/features/exchange/figure_plan.h"
#include "ui/model/job.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace chirpscope::ui {

/// Asks what a figure is to show and how large it is to be, beside a preview. Choices are
/// remembered between runs.
class FigureDialog : public QDialog {
    Q_OBJECT

public:
    explicit FigureDialog(MainWindow& window);

    FigureOptions options() const;
    void accept() override;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QSpinBox* addNumber(const QString& key, const QString& title, const QString& unit,
                        Interval limits, int usual);
    QCheckBox* addSwitch(const QString& key, const QString& title, bool usual = true);
    void addSubjects();
    void refresh();
    void drawPreview();

    MainWindow& window_;
    QFormLayout* form_;
    QComboBox* subject_;
    QComboBox* colourMap_;
    QSpinBox* width_ = nullptr;
    QSpinBox* height_ = nullptr;
    QSpinBox* resolution_ = nullptr;
    QSpinBox* text_ = nullptr;
    QLineEdit* title_ = nullptr;
    QCheckBox* printStyle_ = nullptr;
    QCheckBox* axes_ = nullptr;
    QCheckBox* colourBar_ = nullptr;
    QCheckBox* waveform_ = nullptr;
    QCheckBox* spectrum_ = nullptr;
    QCheckBox* titles_ = nullptr;
    QCheckBox* boxes_ = nullptr;
    QCheckBox* labels_ = nullptr;
    QCheckBox* tracks_ = nullptr;
    QLabel* preview_;
    QLabel* remark_;
    QPushButton* export_ = nullptr;
    /// Of `pictured_`. They serve the preview at any size.
    FigurePlan::Pictures pictures_;
    std::optional<FigureOptions> pictured_;
    Job picturesJob_;
    Job previewJob_;
};

} // namespace chirpscope::ui
