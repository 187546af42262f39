#pragma once

#include "ui/model/settings_group.h"

#include <QWidget>

class QLabel;

namespace chirpscope::ui {

/// A form made from declared settings, with the expert ones behind a disclosure. Each field is
/// named by its setting's key. A value that is refused gets a message and changes nothing.
class SettingsForm : public QWidget {
    Q_OBJECT

public:
    /// `check`, if there is one, throws SettingError for values that contradict each other. Unless
    /// the program `adapts` unset values to the sound, they are called "default", not "auto".
    /// `title` says in the search whose settings these are.
    SettingsForm(const QString& title, const SettingList& declared, SettingsGroup& values,
                 std::function<void(const Settings&)> check, bool adapts);

    const std::vector<std::pair<const Setting*, QWidget*>>& fields() const { return fields_; }

signals:
    /// The search is about to go to one of its fields. Whoever hides the form must show it now.
    void wanted();

private:
    QString emptyTitle(const Setting& setting) const;
    QWidget* makeField(const Setting& setting);
    void enter(const Setting& setting, const QString& text);
    void showValues();

    SettingsGroup& values_;
    std::function<void(const Settings&)> check_;
    bool adapts_;
    /// Each puts its setting's value into its field.
    std::vector<std::function<void()>> updaters_;
    std::vector<std::pair<const Setting*, QWidget*>> fields_;
    QLabel* problem_;
};

/// "Flat top" for "flat-top": a choice as the window shows it.
QString choiceTitle(const std::string& choice);

} // namespace chirpscope::ui
