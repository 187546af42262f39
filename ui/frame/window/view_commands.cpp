// The View menu of Commands.
#include "ui/frame/window/commands.h"

#include "ui/frame/panels/settings_form.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/preset_box.h"

#include <QActionGroup>
#include <QMenuBar>
#include <QSettings>

namespace chirpscope::ui {

void Commands::addViewMenu(PresetBox& presets) {
    QMenu* view = view_ = window_.menuBar()->addMenu(tr("&View"));
    addNavigation(view);
    view->addSeparator();
    QMenu* presetMenu = view->addMenu(tr("P&reset"));
    actions_.emplace_back(presetMenu->menuAction(), Needs::Recording);
    connect(presetMenu, &QMenu::aboutToShow, this,
            [presetMenu, &presets] { presets.fill(*presetMenu); });
    addAppearance(view);
    addTextSizes(view);
    view->addSeparator();
    addLayouts(view);
    addPanes(view);
}

void Commands::addNavigation(QMenu* view) {
    Workspace& workspace = window_.workspace();
    const auto model = [this]() -> RegionModel& { return window_.area().activeCanvas().model(); };
    // Keys zoom towards the focus while it is in view, which is what the user is looking at.
    const auto anchor = [&workspace](Interval shown, Interval Region::* axis) {
        const double centre = (workspace.focus.region().*axis).centre();
        return shown.contains(centre) ? centre : shown.centre();
    };
    const auto zoomTime = [=](double factor) {
        return [=] { model().zoomTime(factor, anchor(model().region().time, &Region::time)); };
    };
    const auto zoomFrequency = [=, &workspace](double factor) {
        return [=, &workspace] {
            model().zoomFrequency(factor, anchor(model().region().freq, &Region::freq),
                                  *workspace.logFrequency);
        };
    };
    add(view,
        {"zoomIn", tr("Zoom &In"), {Qt::Key_Plus, Qt::Key_Equal}, Needs::Recording, "zoom-in"},
        zoomTime(0.5));
    add(view, {"zoomOut", tr("Zoom &Out"), {Qt::Key_Minus}, Needs::Recording, "zoom-out"},
        zoomTime(2));
    add(view, {"zoomInFrequency", tr("Zoom In on Frequency"), {tr("Ctrl++"), tr("Ctrl+=")}},
        zoomFrequency(2.0 / 3));
    add(view, {"zoomOutFrequency", tr("Zoom Out on Frequency"), {tr("Ctrl+-")}},
        zoomFrequency(1.5));
    add(view, {"zoomToFocus", tr("&Zoom to the Focus"), {Qt::Key_Z}}, [&workspace] {
        const Interval time = workspace.focus.region().time;
        workspace.view.set({time.widened(time.size() / 2), workspace.view.region().freq});
    });
    add(view, {"zoomAll", tr("&Whole Recording"), {Qt::Key_0}, Needs::Recording, "zoom-all"},
        [&workspace] { workspace.view.set(workspace.home()); });
    add(view, {"allFrequencies", tr("&All Frequencies"), {tr("Ctrl+0")}},
        [model] { model().set({model().region().time, model().bounds().freq}); });
    add(view, {"findSound", tr("&Focus on the Most Prominent Sound"), {Qt::Key_F}},
        [&workspace] { workspace.focusOnProminentSound(); });

    QMenu* move = view->addMenu(tr("&Move"));
    const auto addMove = [&](const Entry& entry, double time, double frequency) {
        keepToSpectrograms(add(move, entry, [=, &workspace] {
            model().pan(time, frequency, *workspace.logFrequency);
        }));
    };
    constexpr double allTheWay = 1e12;
    addMove({"earlier", tr("Earlier"), {Qt::Key_Left}}, -0.15, 0);
    addMove({"later", tr("Later"), {Qt::Key_Right}}, 0.15, 0);
    addMove({"higher", tr("Higher"), {Qt::Key_Up}}, 0, 0.15);
    addMove({"lower", tr("Lower"), {Qt::Key_Down}}, 0, -0.15);
    addMove({"pageBack", tr("A Page Earlier"), {Qt::Key_PageUp}}, -0.9, 0);
    addMove({"pageOn", tr("A Page Later"), {Qt::Key_PageDown}}, 0.9, 0);
    addMove({"toStart", tr("To the Start"), {Qt::Key_Home}}, -allTheWay, 0);
    addMove({"toEnd", tr("To the End"), {Qt::Key_End}}, allTheWay, 0);
    move->addSeparator();
    add(move, {"previousChannel", tr("To the Previous Channel"), {tr("Ctrl+Up")}},
        [&workspace] { workspace.setChannel(workspace.channel() - 1); });
    add(move, {"nextChannel", tr("To the Next Channel"), {tr("Ctrl+Down")}},
        [&workspace] { workspace.setChannel(workspace.channel() + 1); });
}

void Commands::addAppearance(QMenu* view) {
    Workspace& workspace = window_.workspace();
    const auto changeLook = [&workspace](const auto& change) {
        return [&workspace, change] {
            Look look = *workspace.look;
            change(look);
            workspace.look.set(look);
        };
    };
    QMenu* colours = view->addMenu(tr("&Colours"));
    auto* maps = new QActionGroup(this);
    const QString savedMap = QSettings().value("colourMap").toString();
    for (const std::string& map : display_setting::colourMap.choices) {
        const auto choose = changeLook([map](Look& look) { look.colourMap = map; });
        QAction* action = maps->addAction(
            add(colours, {qs(map), choiceTitle(map), {}, Needs::Nothing}, [choose, map] {
                choose();
                QSettings().setValue("colourMap", qs(map));
            }));
        if (qs(map) == savedMap) {
            choose();
        }
        action->setCheckable(true);
        action->setChecked(map == workspace.look->colourMap);
        workspace.look.watch(action, [action, map, &workspace] {
            action->setChecked(map == workspace.look->colourMap);
        });
    }
    colours->addSeparator();
    const auto nudge = [&](double Look::* level, double step) {
        return changeLook(
            [=](Look& look) { look.*level = std::clamp(look.*level + step, -1.0, 1.0); });
    };
    add(colours, {"brighter", tr("Brighter"), {Qt::Key_BracketRight}},
        nudge(&Look::brightness, 0.1));
    add(colours, {"darker", tr("Darker"), {Qt::Key_BracketLeft}}, nudge(&Look::brightness, -0.1));
    add(colours, {"moreContrast", tr("More Contrast"), {Qt::Key_BraceRight}},
        nudge(&Look::contrast, 0.1));
    add(colours, {"lessContrast", tr("Less Contrast"), {Qt::Key_BraceLeft}},
        nudge(&Look::contrast, -0.1));
    add(colours, {"autoLevels", tr("Automatic Levels")},
        changeLook([](Look& look) { look = {look.colourMap}; }));

    const auto addSwitch = [&](const Entry& entry, Observed<bool>& value) {
        QAction* action = add(view, entry, [&value] { value.set(!*value); });
        action->setCheckable(true);
        value.watch(action, [action, &value] { action->setChecked(*value); });
        return action;
    };
    addSwitch({"logFrequency", tr("&Log Frequency"), {Qt::Key_L}}, workspace.logFrequency)
        ->setIconText(tr("Log"));
    addSwitch({"removeBackground", tr("Remove the Stea&dy Background"), {Qt::SHIFT | Qt::Key_W}},
              workspace.removeBackground);
    addSwitch({"contours", tr("Main-Frequency Co&ntour"), {Qt::Key_C}}, workspace.showContours);
    QAction* clock = addSwitch({"clockAxis", tr("Cloc&k Time on the Axis"), {tr("Ctrl+K")}},
                               workspace.clockAxis);
    connect(clock, &QAction::triggered, this, [&workspace] {
        if (*workspace.clockAxis && workspace.recording()->info().startTime.isEmpty()) {
            emit workspace.noticed(
                {Notice::Kind::Warning,
                 tr("Neither the name nor the metadata of this recording says when it began.")});
        }
    });
    addSwitch({"stackChannels", tr("Stack the C&hannels"), {tr("Ctrl+Shift+K")}},
              workspace.stackChannels);
    QAction* light = add(view, {"lightTheme", tr("Light &Theme"), {}, Needs::Nothing}, [this] {
        const Theme theme = (*this)["lightTheme"]->isChecked() ? Theme::Light : Theme::Dark;
        saveTheme(theme);
        applyTheme(theme);
    });
    light->setCheckable(true);
    light->setChecked(savedTheme() == Theme::Light);
}

void Commands::addPanes(QMenu* view) {
    SpectrogramArea& area = window_.area();
    QMenu* menu = view->addMenu(tr("&Panes"));
    for (std::size_t index = 0; index < area.panes().size(); ++index) {
        const QString number = QString::number(index + 1);
        QAction* action =
            add(menu, {"pane" + number, {}, {QKeySequence("Ctrl+" + number)}}, [&area, index] {
                area.setPaneShown(index, !area.showsPanes() || !area.isPaneShown(index));
            });
        action->setCheckable(true);
        const FocusPane& pane = *area.panes()[index];
        const auto update = [action, index, &area, &pane] {
            action->setText(tr("%1 Pane").arg(pane.title()));
            action->setChecked(area.showsPanes() && area.isPaneShown(index));
        };
        connect(&area, &SpectrogramArea::panesChanged, action, update);
        connect(&pane, &FocusPane::titleChanged, action, update);
        update();
    }
    add(menu, {"maximise", tr("Ma&ximise or Restore the Pane"), {Qt::Key_M}},
        [&area] { area.toggleMaximised(area.activePane()); });
    add(view, {"spectrum", tr("Spectr&um"), {Qt::SHIFT | Qt::Key_X}}, [&area] {
        FocusPane& pane = *area.panes().back();
        const bool inSight = pane.showsSpectrum() && pane.isVisible();
        pane.setShownKey(inSight ? pane.model().method().key : FocusPane::meanSpectrumKey);
        area.setPaneShown(area.panes().size() - 1, true);
    });
    add(view, {"measurements", tr("M&easurements"), {tr("Ctrl+M")}},
        [this] { window_.showMeasurements(); });
    add(view, {"settings", tr("Spectrogram &Settings"), {Qt::Key_F8}},
        [this] { window_.showSettings("standard"); });
}

} // namespace chirpscope::ui
