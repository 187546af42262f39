// The commands of Commands that choose the place, and those that arrange the three views.
#include "ui/frame/window/commands.h"

#include "ui/frame/window/main_window.h"

#include <QAction>

namespace chirpscope::ui {

void Commands::addPlaces() {
    Observed<Place>& current = window_.workspace().place;
    const QStringList helps{tr("Draw and label events on a large spectrogram, file after file."),
                            tr("Look closely at one call in the three views, and read its values."),
                            tr("Find calls, and accept or reject the candidates."),
                            tr("The table, plots and counts, each with the whole window.")};
    for (int number = 0; const Place place : allPlaces) {
        QList<QKeySequence> keys{tr("Alt+%1").arg(number + 1)};
        if (place == Place::Review) {
            keys << Qt::Key_F6;
        }
        addChecked(
            {keyOf(place) + "Place", titleOf(place), keys,
             place == Place::Results ? Needs::Project : Needs::Recording, helps[number]},
            current, [&current, place] { return *current == place; },
            [&current, place] { current.set(place); });
        ++number;
    }
    add({"studyEvent", tr("&Show in Study"), {}, Needs::Selection}, [this, &current] {
        current.set(Place::Study);
        window_.workspace().revealCurrentEvent();
    });
}

void Commands::addViews() {
    SpectrogramArea& area = window_.area();
    ThreeViews& views = area.views();
    const auto inStudy = [&place = window_.workspace().place] { return *place == Place::Study; };
    add({"flipViews",
         tr("&Flip Between the Views"),
         {Qt::Key_V},
         Needs::Recording,
         tr("Shows one view after another in the same place, so that small differences stand out."),
         inStudy,
         tr("only in Study")},
        [this, &views] {
            views.flip();
            emit window_.workspace().succeeded(tr("V shows the next view, and keeps flipping while "
                                                  "you hold it. M shows all three again."));
        })
        ->setAutoRepeat(false);
    add({"maximise",
         tr("Enlarge One View, or Show All Again"),
         {Qt::Key_M},
         Needs::Recording,
         {},
         inStudy,
         tr("only in Study")},
        [&area, &views] { area.toggleEnlarged(views.active()); });

    using enum ThreeViews::Arrangement;
    for (const auto& [name, text, arrangement] :
         {std::tuple{"viewsAutomatic", tr("Stacked for a &Long Focus"), Automatic},
          {"viewsSideBySide", tr("Always Side &by Side"), SideBySide},
          {"viewsStacked", tr("Always &Stacked"), Stacked}}) {
        addChecked(
            {name, text, {}, Needs::Recording, {}, inStudy, tr("only in Study")}, views.arrangement,
            [&views, wanted = arrangement] { return *views.arrangement == wanted; },
            [&views, wanted = arrangement] { views.arrangement.set(wanted); });
    }
    for (std::size_t index = 0; index < views.panes().size(); ++index) {
        const QString number = QString::number(index + 1);
        QAction* action = add({"pane" + number,
                               {},
                               {QKeySequence("Ctrl+" + number)},
                               Needs::Recording,
                               {},
                               inStudy,
                               tr("only in Study")},
                              [&views, index] { views.setShown(index, !views.isShown(index)); });
        action->setCheckable(true);
        const auto update = [action, index, &views] {
            action->setText(tr("Show %1").arg(views.panes()[index]->title()));
            action->setChecked(views.isShown(index));
        };
        connect(&views, &ThreeViews::changed, action, update);
        update();
    }

    // The views' own menus offer these too. Here they are for the search.
    const auto show = [this, &views](std::size_t index) -> FocusPane& {
        window_.workspace().place.set(Place::Study);
        views.setShown(index, true);
        return *views.panes()[index];
    };
    for (std::size_t index = 0; const ViewMethod& method : PaneModel::methods()) {
        const std::size_t home = index < views.panes().size() ? index : 0;
        ++index;
        add({qs(method.key + "View"),
             tr("View: %1").arg(translated(method.title)),
             {},
             Needs::Recording,
             translated(method.help)},
            [show, home, &method] { show(home).choose(method, nullptr); });
        for (const ViewVariant& variant : method.variants) {
            add({qs(method.key + "_" + variant.choice),
                 tr("View: %1").arg(translated(variant.title)),
                 {},
                 Needs::Recording,
                 translated(variant.help)},
                [show, home, &method, &variant] { show(home).choose(method, &variant); });
        }
    }
    add({"spectrum", tr("View: Spectrum"), {Qt::SHIFT | Qt::Key_X}}, [show, &views] {
        const bool inSight =
            views.panes().back()->showsSpectrum() && views.panes().back()->isVisible();
        FocusPane& pane = show(views.panes().size() - 1);
        pane.setShownKey(inSight ? pane.model().method().key : FocusPane::meanSpectrumKey);
    });
}

} // namespace chirpscope::ui
