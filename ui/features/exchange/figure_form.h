#pragma once

#include "ui/features/exchange/figure_plan.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLineEdit;
class QSpinBox;

namespace chirpscope::ui {

/// The controls of the figure dialog. The title and the limits are kept with the project, since
/// they are about its sound. All other choices are kept for the user.
class FigureForm : public QWidget {
    Q_OBJECT

public:
    explicit FigureForm(MainWindow& window);

    FigureOptions options() const;
    /// Empty unless a field holds something other than a number that it can take.
    QString problem() const;
    /// Writes into the empty fields what the program takes for them.
    void showAutomatic(const Region& region, std::optional<Interval> levelsDb);
    void remember() const;

signals:
    void changed();

private:
    /// The two fields of an axis.
    struct LimitFields {
        QLineEdit* low = nullptr;
        QLineEdit* high = nullptr;
    };

    QComboBox* newChoice(const QString& key);
    QSpinBox* newNumber(const QString& key, const QString& unit, Interval limits, int usual);
    QCheckBox* newSwitch(const QString& key, const QString& title, bool usual = true);
    QLineEdit* newField(const QString& key, const QString& name, Interval limits);
    LimitFields addLimits(QFormLayout& form, const QString& key, const QString& title,
                          const QString& unit, Interval limits);
    QWidget* makeBasics();
    QWidget* makeLimits();
    QWidget* makeDetails();
    void addSubjects();
    void restore();
    void follow();
    int automaticHeight() const;
    /// What the window shows, for which alone the typed times hold.
    std::string scene() const;

    MainWindow& window_;
    QFormLayout* basics_ = nullptr;
    QComboBox* subject_ = nullptr;
    QComboBox* method_ = nullptr;
    QLineEdit* title_ = nullptr;
    QComboBox* colours_ = nullptr;
    QLineEdit* width_ = nullptr;
    QLineEdit* height_ = nullptr;
    QCheckBox* waveform_ = nullptr;
    QCheckBox* spectrum_ = nullptr;
    QCheckBox* fromZero_ = nullptr;
    QCheckBox* italicNames_ = nullptr;
    LimitFields time_;
    LimitFields kilohertz_;
    LimitFields levels_;
    QComboBox* font_ = nullptr;
    QSpinBox* text_ = nullptr;
    QSpinBox* resolution_ = nullptr;
    QCheckBox* axes_ = nullptr;
    QCheckBox* colourBar_ = nullptr;
    QCheckBox* titles_ = nullptr;
    QCheckBox* boxes_ = nullptr;
    QCheckBox* labels_ = nullptr;
    QCheckBox* tracks_ = nullptr;
    /// Each field for a number, with the values that it takes.
    std::vector<std::pair<QLineEdit*, Interval>> numberFields_;
};

} // namespace chirpscope::ui
