#include "ui/frame/panes/pane_model.h"

#include "core/views/line_width.h"
#include "core/views/registry.h"

#include <cmath>

namespace chirpscope::ui {

PaneModel::PaneModel(Workspace& workspace, const std::string& methodKey)
    : workspace_(workspace), job_(workspace.jobs, Lane::Foreground, tr("Computing the focus")) {
    job_.delayMs = 40;
    job_.onCancelled = [this] { enter(State::Cancelled); };
    job_.onFailure = [this](const QString& message) {
        failure_ = message;
        picture_.reset();
        enter(State::Failed);
    };
    connect(&workspace, &Workspace::signalChanged, this, &PaneModel::recompute);
    connect(&workspace, &Workspace::picturedChanged, this, &PaneModel::recompute);
    connect(&workspace.focus, &RegionModel::changed, this, [this] {
        const Region& focus = workspace_.focus.region();
        const bool slid = picture_ && picture_->region.freq == focus.freq &&
                          picture_->region.time.overlaps(focus.time) &&
                          std::abs(picture_->region.time.size() / focus.time.size() - 1) < 1e-3;
        slid ? start() : recompute();
    });
    setMethod(methodKey);
}

void PaneModel::setMethod(const std::string& key) {
    method_ = &viewMethod(key);
    disconnect(settingsWatch_);
    settingsWatch_ =
        connect(&workspace_.settingsOf(key), &Notifier::changed, this, &PaneModel::recompute);
    recompute();
}

void PaneModel::setActive(bool active) {
    if (std::exchange(active_, active) != active && state_ == State::Working) {
        start();
    }
}

void PaneModel::recompute() {
    picture_.reset();
    start();
}

void PaneModel::enter(State state) {
    state_ = state;
    emit changed();
}

void PaneModel::start() {
    constexpr std::size_t columns = 2048;
    job_.drop();
    if (active_ && workspace_.signal()) {
        const auto showDraft = [this](const std::shared_ptr<const Picture>& draft) {
            picture_ = draft;
            emit changed();
        };
        job_.start(
            [compute = method_->compute, signal = workspace_.pictured(),
             cache = workspace_.viewCache, region = workspace_.focus.region(),
             settings = *workspace_.settingsOf(method_->key),
             showDraft](const Task& task, const Job::Post& post) {
                const auto onDraft = [&](ViewResult result) {
                    post([showDraft, draft = std::make_shared<const Picture>(Picture{
                                         std::move(result), region, {}})] { showDraft(draft); });
                };
                ViewResult result =
                    compute({*signal, region, settings, columns, cache.get(), onDraft}, task);
                const auto width = lineWidthPixels(result.image, region);
                return std::make_shared<const Picture>(Picture{std::move(result), region, width});
            },
            [this](std::shared_ptr<const Picture> picture) {
                picture_ = std::move(picture);
                enter(State::Done);
            });
    }
    enter(State::Working);
}

} // namespace chirpscope::ui
