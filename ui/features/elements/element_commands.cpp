// Split with its control, and the other commands on the elements of events.
#include "ui/features/elements/splitting.h"
#include "ui/features/features.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QSlider>

namespace chirpscope::ui {
namespace {

/// From the automatic split to either end.
constexpr int finenessSteps = 10;

bool selectionHasElements(const EventList& events) {
    return events.depth() > 1 && std::ranges::any_of(events.selectedRows(), [&](int row) {
               return events.elementCount(row) > 0;
           });
}

/// The slider of the card, which shows while the selection has elements.
QWidget* makeFinenessRow(Splitting& splitting, const EventList& events) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName("fineness");
    slider->setAccessibleName(Splitting::tr("Coarser or finer elements"));
    slider->setToolTip(plainToolTip(
        Splitting::tr("Splits the selected events again, into fewer or more elements (< and >). "
                      "The middle is the automatic choice.")));
    slider->setRange(-finenessSteps, finenessSteps);
    slider->setPageStep(1);
    slider->setTickPosition(QSlider::TicksBelow);
    slider->setTickInterval(finenessSteps);
    slider->setFocusPolicy(Qt::TabFocus);
    QObject::connect(slider, &QSlider::valueChanged, &splitting, [&splitting](int step) {
        splitting.split(static_cast<double>(step) / finenessSteps);
    });
    splitting.fineness.watch(slider, [slider, &splitting] {
        const QSignalBlocker quiet(slider);
        slider->setValue(qRound(*splitting.fineness * finenessSteps));
    });
    auto* widget = new QWidget;
    auto* row = packed<QHBoxLayout>(widget);
    row->setSpacing(6);
    row->addWidget(faintLabel(Splitting::tr("Coarser")));
    row->addWidget(slider, 1);
    row->addWidget(faintLabel(Splitting::tr("Finer")));
    for (const auto change : {&EventList::changed, &EventList::selectionChanged}) {
        QObject::connect(&events, change, widget, [widget, slider, &events] {
            widget->setVisible(slider->isSliderDown() || selectionHasElements(events));
        });
    }
    widget->hide();
    return widget;
}

/// The rows of the elements of the selected events, one level down.
std::vector<int> elementsOfSelection(const EventList& events) {
    std::vector<int> rows = events.withElements(events.selectedRows());
    std::erase_if(rows, [&](int row) { return !events.isSelected(events.parentRow(row)); });
    return rows;
}

} // namespace

void addElements(MainWindow& window, Commands& commands) {
    constexpr auto selection = Commands::Needs::Selection;
    const auto tr = [](const char* text) { return Splitting::tr(text); };
    EventList& events = window.workspace().events;
    EventsModel& table = window.table().events();
    auto* splitting = new Splitting(window.workspace(), table, &commands);
    window.eventCardRows << makeFinenessRow(*splitting, events);

    commands.add({"splitEvents",
                  tr("Sp&lit into Notes or Pulses"),
                  {tr("Shift+S")},
                  selection,
                  tr("Divides each selected event into its elements, such as syllables, and gives "
                     "it their count and rate.")},
                 [splitting] { splitting->split(0); });
    const auto addForElements = [&](const QString& name, const QString& text,
                                    const QList<QKeySequence>& keys, const auto& run) {
        commands.add({name,
                      text,
                      keys,
                      selection,
                      {},
                      [&events] { return selectionHasElements(events); },
                      tr("split the event first")},
                     run);
    };
    const auto nudge = [splitting](int steps) {
        return [splitting, steps] {
            splitting->split((std::round(*splitting->fineness * finenessSteps) + steps) /
                             finenessSteps);
        };
    };
    addForElements("coarser", tr("Make the Elements Coarser"), {Qt::Key_Less}, nudge(-1));
    addForElements("finer", tr("Make the Elements Finer"), {Qt::Key_Greater}, nudge(1));
    addForElements("selectElements", tr("Select the Elements"), {}, [&events, &table] {
        const std::vector<int> rows = elementsOfSelection(events);
        table.level.set(0);
        events.select(rows, EventList::noRow);
    });
    addForElements("removeElements", tr("Delete the Elements"), {}, [&events] {
        events.remove(elementsOfSelection(events), Splitting::tr("delete elements"));
    });
    commands.add(
        {"groupEvents",
         tr("Gro&up into One Event"),
         {tr("Ctrl+G")},
         selection,
         tr("Makes the selected events the elements of one, such as the notes of a phrase."),
         [&events] { return events.selectedRows().size() > 1; },
         tr("select several events first")},
        [&events] { events.group(events.selectedRows()); });
    for (const bool unfolds : {true, false}) {
        commands.add(
            {unfolds ? "unfoldAll" : "foldAll",
             unfolds ? tr("Unfold All Elements in the Table")
                     : tr("Fold All Elements in the Table"),
             {},
             Commands::Needs::Events,
             {},
             [&events] { return events.depth() > 1; },
             tr("split an event first")},
            [&table, unfolds] { table.setUnfolded(std::vector(table.listedRows()), unfolds); });
    }
}

} // namespace chirpscope::ui
