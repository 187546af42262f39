#include "ui/frame/storage/window_layout.h"

#include "core/base/error.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QFileInfo>
#include <QJsonArray>

namespace chirpscope::ui {
namespace {

QJsonArray arrayOf(const Region& region) {
    return {region.time.low, region.time.high, region.freq.low, region.freq.high};
}

void restoreRegion(RegionModel& model, const QJsonValue& value) {
    const Region region = Region{
        {value[0].toDouble(), value[1].toDouble()},
        {value[2].toDouble(),
         value[3].toDouble()}}.clippedTo(model.bounds());
    if (region.time.size() > 0 && region.freq.size() > 0) {
        model.set(region);
    }
}

std::map<QString, Observed<bool>*> switchesOf(Workspace& workspace) {
    return {{"log_frequency", &workspace.logFrequency},
            {"contours", &workspace.showContours},
            {"remove_background", &workspace.removeBackground},
            {"clock_axis", &workspace.clockAxis},
            {"stack_channels", &workspace.stackChannels}};
}

/// The places that come nearest to a layout of version 0.1 or 0.2, which had tabs and hidden parts.
QJsonObject placesOfOldLayout(const QJsonObject& layout, bool severalRecordings) {
    const QStringList tabs{"events", "tracks", "grid", "plot", "compare", "counts", "longTerm"};
    const QString page = tabs.value(layout["parts"]["bottom_page"].toInt(), "events");
    const QJsonArray hidden = layout["hidden_parts"].toArray();
    const Place place = hidden.contains("table")                        ? Place::Study
                        : page == "grid"                                ? Place::Review
                        : page != "events" && page != "tracks"          ? Place::Results
                        : hidden.contains("panes") || severalRecordings ? Place::Annotate
                                                                        : Place::Study;
    return {{"place", keyOf(place)}, {keyOf(place), QJsonObject{{"page", page}}}};
}

void restoreLook(Workspace& workspace, const QJsonObject& layout) {
    try {
        const bool named = !layout["preset"]["name"].toString().isEmpty();
        workspace.preset.set(named ? presetFrom(layout["preset"].toObject()) : Preset());
    } catch (const SettingError&) {
        workspace.preset.set({});
    }
    const std::string map = layout["colour_map"].toString().toStdString();
    const auto& maps = display_setting::colourMap.choices;
    workspace.look.set(
        {std::ranges::find(maps, map) != maps.end() ? map : workspace.look->colourMap,
         std::clamp(layout["brightness"].toDouble(), -1.0, 1.0),
         std::clamp(layout["contrast"].toDouble(), -1.0, 1.0)});
    for (const auto& [name, value] : switchesOf(workspace)) {
        value->set(layout[name].toBool());
    }
}

const QStringList& arrangementKeys() {
    static const QStringList keys{"automatic", "side_by_side", "stacked"};
    return keys;
}

void restoreViews(ThreeViews& views, const QJsonObject& layout) {
    for (std::size_t index = 0; index < views.panes().size(); ++index) {
        views.setShown(index, true);
    }
    for (std::size_t index = 0; index < views.panes().size(); ++index) {
        const QJsonValue pane = layout["panes"][static_cast<qsizetype>(index)];
        views.panes()[index]->setShownKey(pane["method"].toString().toStdString());
        views.setShown(index, pane["shown"].toBool(true));
    }
    const qsizetype arrangement = arrangementKeys().indexOf(layout["views"].toString());
    views.arrangement.set(
        static_cast<ThreeViews::Arrangement>(std::max<qsizetype>(0, arrangement)));
}

ProjectModel::Indices recordingsToShow(const ProjectModel& project, const QJsonArray& saved) {
    ProjectModel::Indices indices;
    for (const auto& value : saved) {
        const auto index = static_cast<std::size_t>(value.toInt(-1));
        if (index < project.size() && std::ranges::find(indices, index) == indices.end() &&
            QFileInfo::exists(project.at(index).path)) {
            indices.push_back(index);
        }
    }
    for (std::size_t index = 0; indices.empty() && index < project.size(); ++index) {
        if (QFileInfo::exists(project.at(index).path)) {
            indices.push_back(index);
        }
    }
    return indices;
}

} // namespace

QJsonObject layoutOf(MainWindow& window) {
    Workspace& workspace = window.workspace();
    QJsonArray shown;
    for (const std::size_t index : window.project().shown()) {
        shown << static_cast<int>(index);
    }
    QJsonArray panes;
    for (FocusPane* pane : window.area().panes()) {
        panes << QJsonObject{{"method", qs(pane->shownKey())},
                             {"shown", window.area().views().isShown(panes.size())}};
    }
    QJsonObject layout{
        {"shown", shown},
        {"channel", workspace.channel()},
        {"selected_row", workspace.events.currentRow()},
        {"view", arrayOf(workspace.view.region())},
        {"focus", arrayOf(workspace.focus.region())},
        {"preset", objectFrom(*workspace.preset)},
        {"colour_map", qs(workspace.look->colourMap)},
        {"brightness", workspace.look->brightness},
        {"contrast", workspace.look->contrast},
        {"panes", panes},
        {"views", arrangementKeys().at(static_cast<int>(*window.area().views().arrangement))},
        {"places", window.places().state()},
        {"pinned", QJsonArray::fromStringList(*workspace.pinnedColumns)},
        {"table", window.table().arrangement()}};

    for (const auto& [name, value] : switchesOf(workspace)) {
        layout[name] = **value;
    }
    for (const auto& [key, choice] : window.keptChoices) {
        layout[key] = choice.save();
    }
    return layout;
}

void restoreChoices(MainWindow& window, const QJsonObject& layout) {
    Workspace& workspace = window.workspace();
    if (!layout.isEmpty()) { // a new project goes on looking as the last one did
        restoreLook(workspace, layout);
    }
    workspace.pinnedColumns.set(layout["pinned"].isArray()
                                    ? layout["pinned"].toVariant().toStringList()
                                    : workspace.usualPinnedColumns());
    window.table().arrange(layout["table"].toObject());
    for (const auto& [key, choice] : window.keptChoices) {
        choice.restore(layout.contains(key) ? layout[key]
                                            : layout["parts"][key]); // as version 0.2 had it
    }
}

void restoreLayout(MainWindow& window, const QJsonObject& layout,
                   const std::function<void()>& then) {
    Workspace& workspace = window.workspace();
    restoreViews(window.area().views(), layout);
    const QJsonObject places = layout.contains("places")
                                   ? layout["places"].toObject()
                                   : placesOfOldLayout(layout, window.project().size() > 1);
    window.places().restore(places);
    window.places().openIn(placeNamed(places["place"].toString()).value_or(Place::Study));

    const auto indices = recordingsToShow(window.project(), layout["shown"].toArray());
    if (indices.empty()) {
        then();
        return;
    }
    window.project().show(indices, [&window, &workspace, layout, then] {
        if (layoutOf(window)["shown"] == layout["shown"]) {
            workspace.setChannel(layout["channel"].toInt());
            const int row = layout["selected_row"].toInt(EventList::noRow);
            workspace.events.select(row >= 0 && row < workspace.events.size() ? row
                                                                              : EventList::noRow);
            restoreRegion(workspace.view, layout["view"]);
            restoreRegion(workspace.focus, layout["focus"]);
        }
        then();
    });
}

} // namespace chirpscope::ui
