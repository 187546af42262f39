#include "ui/frame/window/commands.h"

#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QAction>

namespace chirpscope::ui {
namespace {

/// On a Mac, Ctrl stands for Cmd, with which the system has taken some keys. Those get Control.
QList<QKeySequence> clearOfTheSystem(QList<QKeySequence> keys) {
#ifdef Q_OS_MACOS
    for (QKeySequence& key : keys) {
        for (const Qt::Key taken : {Qt::Key_Space, Qt::Key_Comma, Qt::Key_M, Qt::Key_H}) {
            key = key == QKeySequence(Qt::CTRL | taken) ? QKeySequence(Qt::META | taken) : key;
        }
    }
#endif
    return keys;
}

} // namespace

Commands::Commands(MainWindow& window, PresetBox& presets) : QObject(&window), window_(window) {
    addFileCommands();
    addEditCommands();
    addPlaces();
    addNavigation();
    addViews();
    addColours();
    addAppearance(presets);
    addRemoval();
    addHelp();
    Workspace& workspace = window.workspace();
    connect(&workspace, &Workspace::recordingChanged, this, &Commands::updateEnabled);
    connect(&workspace.events, &EventList::changed, this, &Commands::updateEnabled);
    connect(&workspace.events, &EventList::selectionChanged, this, &Commands::updateEnabled);
    connect(&workspace.tracks, &TrackList::changed, this, &Commands::updateEnabled);
    connect(&workspace.tracks, &TrackList::selectionChanged, this, &Commands::updateEnabled);
    connect(&window.project(), &ProjectModel::listChanged, this, &Commands::updateEnabled);
    connect(&window.places(), &Places::changed, this, &Commands::updateEnabled);
}

QAction* Commands::operator[](const QString& name) const {
    return findChild<QAction*>(name, Qt::FindDirectChildrenOnly);
}

QList<QAction*> Commands::all() const {
    QList<QAction*> actions = findChildren<QAction*>(Qt::FindDirectChildrenOnly);
    actions.removeIf([](const QAction* action) { return action->text().isEmpty(); });
    return actions;
}

QAction* Commands::add(const Entry& entry, const std::function<void()>& run) {
    auto* action = new QAction(entry.text, this);
    action->setObjectName(entry.name);
    action->setShortcuts(clearOfTheSystem(entry.keys));
    const QString help = entry.help.isEmpty() ? action->toolTip() : entry.help;
    action->setToolTip(
        plainToolTip(entry.keys.empty()
                         ? help
                         : QString("%1  (%2)")
                               .arg(help, action->shortcut().toString(QKeySequence::NativeText))));
    connect(action, &QAction::triggered, this, run);
    window_.addAction(action);
    commands_.push_back({action, entry});
    action->setEnabled(entry.needs == Needs::Nothing);
    return action;
}

QAction* Commands::addChecked(const Entry& entry, const Notifier& source,
                              const std::function<bool()>& isOn, const std::function<void()>& run) {
    QAction* action = add(entry, run);
    const auto update = [action, isOn] { action->setChecked(isOn()); };
    action->setCheckable(true);
    connect(action, &QAction::triggered, action, update);
    source.watch(action, update);
    update();
    return action;
}

QAction* Commands::addSwitch(const Entry& entry, Observed<bool>& value) {
    return addChecked(entry, value, [&value] { return *value; }, [&value] { value.set(!*value); });
}

void Commands::addTool(Tool tool, const Entry& entry, const QString& shortText,
                       const QString& iconName) {
    Observed<Tool>& chosen = window_.workspace().tool;
    QAction* action = addChecked(
        entry, chosen, [&chosen, tool] { return *chosen == tool; },
        [&chosen, tool] { chosen.set(tool); });
    action->setIcon(icon(iconName));
    action->setIconVisibleInMenu(false);
    action->setIconText(shortText);
    toolHints_[tool] = entry.help;
}

void Commands::addPageExport(const QWidget& page, const QString& name, const QString& text,
                             const std::function<void()>& run) {
    const PageStack& pages = window_.pages();
    const QString title = std::ranges::find(pages.all(), &page, &Page::widget)->title;
    pageExports_ << add({name,
                         text,
                         {},
                         Needs::Project,
                         tr("Exports what this page shows."),
                         [&pages, &page] { return pages.current().widget == &page; },
                         tr("in Results, on %1").arg(title)},
                        run);
}

QString Commands::toolHint() const {
    return toolHints_.at(*window_.workspace().tool);
}

void Commands::keepToSpectrograms(QAction* action) {
    window_.removeAction(action);
    action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    window_.area().addAction(action);
}

QString Commands::obstacleTo(Needs needs) const {
    const Workspace& workspace = window_.workspace();
    if (needs == Needs::Nothing || (needs == Needs::Project && window_.project().size() > 0)) {
        return {};
    }
    if (!workspace.recording()) {
        return tr("open a recording first");
    }
    const auto unless = [](bool holds, const char* text) { return holds ? QString() : tr(text); };
    const Places& places = window_.places();
    switch (needs) {
    case Needs::Spectrogram:
        return unless(*workspace.place != Place::Results, QT_TR_NOOP("not in Results"));
    case Needs::Events:
        return unless(workspace.events.size() > 0, QT_TR_NOOP("there are no events"));
    case Needs::Selection:
        return unless(!workspace.events.selectedRows().empty() && places.shows(Page::Items::Events),
                      QT_TR_NOOP("select an event first"));
    case Needs::Tracks:
        return unless(!workspace.tracks.all().empty(), QT_TR_NOOP("trace a call first"));
    case Needs::SelectedTracks:
        return unless(!workspace.tracks.selection().empty() && places.shows(Page::Items::Tracks),
                      QT_TR_NOOP("select a track first"));
    default:
        return {};
    }
}

QString Commands::obstacleTo(const QAction& action) const {
    const auto found = std::ranges::find(commands_, &action, &Command::action);
    if (found == commands_.end()) {
        return {};
    }
    const QString obstacle = obstacleTo(found->entry.needs);
    return obstacle.isEmpty() ? found->entry.otherwise : obstacle;
}

void Commands::updateEnabled() {
    std::map<Needs, bool> met;
    for (const auto& [action, entry] : commands_) {
        if (!met.contains(entry.needs)) {
            met[entry.needs] = obstacleTo(entry.needs).isEmpty();
        }
        action->setEnabled(met[entry.needs] && (!entry.when || entry.when()));
    }
}

} // namespace chirpscope::ui
