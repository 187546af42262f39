#pragma once

#include "ui/model/observed.h"

#include <QKeySequence>

#include <functional>

class QAction;
class QMenu;
class QMenuBar;

namespace chirpscope::ui {

class MainWindow;
class PresetBox;
enum class Tool;

/// Every command: its name, its keys, and when it is enabled. The search finds them all. The menus
/// and the toolbar take the commonest by their names, and menus.cpp says which go where.
class Commands : public QObject {
    Q_OBJECT

public:
    Commands(MainWindow& window, PresetBox& presets);

    QAction* operator[](const QString& name) const;
    /// In the order in which they were added.
    QList<QAction*> all() const;

    /// What must be there for a command to be enabled. A selection counts only while it is in
    /// sight, so that no key changes what the user cannot see.
    enum class Needs {
        Nothing,
        Project,
        Recording,
        Spectrogram,
        Events,
        Selection,
        Tracks,
        SelectedTracks
    };

    struct Entry {
        QString name;
        /// It must make sense alone, since the search shows it away from any menu.
        QString text;
        QList<QKeySequence> keys{};
        Needs needs = Needs::Recording;
        /// A sentence for its tooltip, which the search reads too.
        QString help{};
        /// A further condition, which is asked whenever `needs` is.
        std::function<bool()> when{};
        /// What the search says while that is not met.
        QString otherwise{};
    };

    QAction* add(const Entry& entry, const std::function<void()>& run);
    /// A command with a tick, which follows `isOn()` whenever `source` changes.
    QAction* addChecked(const Entry& entry, const Notifier& source,
                        const std::function<bool()>& isOn, const std::function<void()>& run);
    QAction* addSwitch(const Entry& entry, Observed<bool>& value);
    /// A command that chooses `tool`. Its help is shown in the hint line while the tool is in hand.
    void addTool(Tool tool, const Entry& entry, const QString& shortText, const QString& iconName);
    /// An export of what one of the pages shows. It heads the Export menu while that page is shown.
    void addPageExport(const QWidget& page, const QString& name, const QString& text,
                       const std::function<void()>& run);
    /// For keys that a table or a field needs for itself: they work only on the spectrograms.
    void keepToSpectrograms(QAction* action);

    /// What the user must do before `action` is enabled, in a few words. It may be empty.
    QString obstacleTo(const QAction& action) const;
    /// The help of the tool in hand.
    QString toolHint() const;

    /// Call it once every feature has added its commands.
    void fillMenuBar(QMenuBar& bar);
    /// Everything that can be exported.
    QMenu* exportMenu() const { return export_; }
    /// For a right click on an event, or else on the bare picture. It deletes itself on closing.
    QMenu* contextMenu(bool onEvent) const;
    /// Appends these commands to `menu`. An empty name gives a separator.
    void fill(QMenu& menu, const QStringList& names) const;

private:
    void addFileCommands();
    void addEditCommands();
    void addNavigation();
    void addColours();
    void addAppearance(PresetBox& presets);
    void addRemoval();
    void addPlaces();
    void addViews();
    void addHelp();
    void fillViewMenu(QMenu& menu) const;
    QString obstacleTo(Needs needs) const;
    void updateEnabled();

    struct Command {
        QAction* action;
        Entry entry;
    };

    MainWindow& window_;
    QMenu* export_ = nullptr;
    std::vector<Command> commands_;
    std::map<Tool, QString> toolHints_;
    QList<QAction*> pageExports_;
};

} // namespace chirpscope::ui
