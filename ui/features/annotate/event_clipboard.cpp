// Copying events, as a table for other programs and as boxes for this one, and pasting them.
#include "core/base/error.h"
#include "core/document/nesting_edits.h"
#include "core/tables/delimited.h"
#include "core/tables/project_json.h"
#include "ui/features/annotate/labelling.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QApplication>
#include <QClipboard>
#include <QMimeData>

namespace chirpscope::ui {
namespace {

constexpr auto eventsMimeType = "application/x-chirpscope-events";

void copySelected(MainWindow& window) {
    const EventList& events = window.workspace().events;
    const EventsModel& model = window.table().events();
    const std::vector<int> columns = window.table().shownColumns();
    std::vector<int> rows = events.selectedRows();
    std::ranges::stable_sort(rows, {}, [&](int row) { return model.placeOf(row); });

    QString text;
    const auto addLine = [&](const std::function<QString(int)>& cell) {
        for (const int column : columns) {
            text += quotedCell(cell(column), '\t') + (column == columns.back() ? '\n' : '\t');
        }
    };
    addLine([&](int column) { return guardFormula(model.heading(column)); });
    Project boxes{.recordings = {{}}, .extraColumns = events.columns()};
    int unmeasured = 0;
    for (const int row : events.withElements(rows)) {
        // A track describes the sound where it was traced, so it is not copied.
        boxes.recordings.front().events.edit().emplace_back(events.at(row)).track = {};
    }
    cutBrokenLinks(boxes.recordings.front());
    for (const int row : rows) {
        const EventRef event = events.refAt(row);
        unmeasured += model.isMeasured(event) ? 0 : 1;
        addLine([&](int column) {
            const QString cell = model.textAt(event, column);
            return model.holdsText(column) ? guardFormula(cell) : cell;
        });
    }
    auto* data = new QMimeData;
    data->setText(text);
    data->setData(eventsMimeType, projectJson(boxes, {}));
    QApplication::clipboard()->setMimeData(data);
    emit window.workspace().succeeded(Commands::tr("Events copied: %1").arg(rows.size()));
    if (unmeasured > 0 && !columns.empty() &&
        std::ranges::max(columns) >= model.firstMeasurementColumn()) {
        model.measureEveryRow();
        emit window.workspace().noticed(
            {Notice::Kind::Warning, Commands::tr("Some of the copied events (%1) are still being "
                                                 "measured, so their values are empty.")
                                        .arg(unmeasured)});
    }
}

std::vector<Event> copiedEvents() {
    const QMimeData* data = QApplication::clipboard()->mimeData();
    try {
        const auto copied =
            parseProject(data != nullptr ? data->data(eventsMimeType) : QByteArray(), {});
        return copied.project.recordings.empty() ? std::vector<Event>()
                                                 : copied.project.recordings.front().events.items();
    } catch (const Error&) {
        return {};
    }
}

/// Centred on the mouse, else on the focus, unless they are to keep their times.
void paste(Workspace& workspace, bool inPlace) {
    std::vector<Event> events = copiedEvents();
    if (events.empty()) {
        emit workspace.succeeded(Commands::tr("The clipboard holds no events."));
        return;
    }
    Interval span = events.front().time;
    bool oneChannel = true;
    for (const Event& event : events) {
        span = {std::min(span.low, event.time.low), std::max(span.high, event.time.high)};
        oneChannel = oneChannel && event.channel == events.front().channel;
    }
    const Interval bounds = workspace.view.bounds().time;
    const double centre =
        *workspace.cursor ? (*workspace.cursor)->time : workspace.focus.region().time.centre();
    const double start = Interval::around(centre, span.size()).movedInto(bounds).low;
    for (Event& event : events) {
        if (!event.isCandidate()) { // a copy is no second verdict on the detector
            event.score.reset();
            event.origin = Origin{.author = workspace.events.author};
        }
        event.time = inPlace ? event.time : event.time.shifted(-span.low).shifted(start);
        if (oneChannel || event.channel > workspace.recording()->info().channels) {
            event.channel = workspace.channel();
        }
    }
    if (const auto outside = std::erase_if(
            events, [&](const Event& event) { return event.time.low > bounds.high; })) {
        emit workspace.noticed(
            {Notice::Kind::Warning,
             Commands::tr(
                 "Events that would lie past the end of the recording were not pasted (%1).")
                 .arg(outside)});
    }
    workspace.events.add(std::move(events), Commands::tr("paste"));
}

} // namespace

void addClipboardCommands(MainWindow& window, Commands& commands) {
    using Needs = Commands::Needs;
    Workspace& workspace = window.workspace();
    commands.add({"cut", Commands::tr("Cu&t"), {QKeySequence::Cut}, Needs::Selection},
                 [&window, &workspace] {
                     copySelected(window);
                     workspace.events.remove(workspace.events.selectedRows(), Commands::tr("cut"));
                 });
    commands.add({"copy", Commands::tr("&Copy"), {QKeySequence::Copy}, Needs::Selection},
                 [&window] { copySelected(window); });
    commands.add({"paste",
                  Commands::tr("&Paste"),
                  {QKeySequence::Paste},
                  Needs::Spectrogram,
                  Commands::tr("Puts the copied events at the mouse, or else at the focus.")},
                 [&workspace] { paste(workspace, false); });
    commands.add({"pasteInPlace",
                  Commands::tr("Paste at the Same Times"),
                  {Commands::tr("Ctrl+Shift+V")},
                  Needs::Spectrogram},
                 [&workspace] { paste(workspace, true); });
}

} // namespace chirpscope::ui
