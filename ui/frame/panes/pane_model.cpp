#include "ui/frame/panes/pane_model.h"

#include "core/views/registry.h"

#include "core/reports/measured_view.h"
#include <cmath>

namespace chirpscope::ui {
namespace {

/// Longer keeps a slow drag's panes filled; shorter leaves the processor to the last picture
/// sooner.
constexpr int longestDragPauseMs = 200;

/// All that a worker needs to make a pane's picture of any region.
struct PaneRecipe {
    PaneRecipe(Workspace& workspace, const PaneModel& pane, std::optional<Region> measuredBox)
        : method(&pane.method()), sound(workspace.picturedCloseUp()), box(measuredBox),
          cache(workspace.viewCache), settings(*workspace.settingsOf(method->key)) {
        if (pane.showsMeasuredCells()) { // measuring removes things in its own way
            sound = [recorded = workspace.signal()](const Region&) { return recorded; };
        }
    }

    std::shared_ptr<const PaneModel::Picture>
    operator()(const Region& region, const Task& task,
               const std::function<void(ViewResult)>& onDraft = {}) const {
        return std::make_shared<const PaneModel::Picture>(
            PaneModel::Picture{method->compute({*sound(region), box.value_or(region), settings,
                                                PaneModel::columns, cache.get(), onDraft},
                                               task),
                               region});
    }

    const ViewMethod* method;
    Workspace::CloseUp sound;
    std::optional<Region> box;
    std::shared_ptr<ViewCache> cache;
    Settings settings;
};

/// Whether a picture of one region is, in part, a fair picture of the other.
bool hasOnlySlid(const Region& from, const Region& to) {
    // A drag rounds each edge, and on a log axis it changes the band's width.
    constexpr double mostResizing = 0.15;
    const auto slid = [](Interval a, Interval b) {
        return a.overlaps(b) && std::abs(a.size() / b.size() - 1) < mostResizing;
    };
    return slid(from.time, to.time) && slid(from.freq, to.freq);
}

} // namespace

PaneModel::PaneModel(Workspace& workspace, const std::string& methodKey)
    : workspace_(workspace), job_(workspace.jobs, Lane::Foreground, tr("Computing the focus")),
      passingJob_(workspace.jobs, Lane::Foreground), next_(workspace.jobs) {
    job_.delayMs = 40;
    dragging_.setSingleShot(true);
    dragging_.setInterval(longestDragPauseMs);
    connect(&dragging_, &QTimer::timeout, this, [this] { passingJob_.drop(); });
    passingJob_.onFailure = [](const QString&) {}; // it is reported if the focus stops there
    job_.onCancelled = [this] { enter(State::Cancelled); };
    job_.onFailure = [this](const QString& message) {
        failure_ = message;
        picture_.reset();
        enter(State::Failed);
    };
    connect(&workspace, &Workspace::signalChanged, this, &PaneModel::recompute);
    connect(&workspace, &Workspace::picturedChanged, this, &PaneModel::recompute);
    connect(&workspace.focus, &RegionModel::changed, this, &PaneModel::followFocus);
    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, &PaneModel::followBox);
    }
    workspace.nextFoci.watch(this, [this] { prepareNext(); });
    setMethod(methodKey);
}

const std::vector<ViewMethod>& PaneModel::methods() {
    static const std::vector<ViewMethod> all = [] {
        std::vector<ViewMethod> listed = viewMethods();
        listed.push_back(measuredMethod());
        return listed;
    }();
    return all;
}

bool PaneModel::showsMeasuredCells() const {
    return method_->key == measuredMethod().key;
}

const ViewVariant* PaneModel::variant() const {
    const auto found = std::ranges::find_if(method_->variants, [this](const ViewVariant& one) {
        return one.isInUse(*workspace_.settingsOf(method_->key));
    });
    return found == method_->variants.end() ? nullptr : &*found;
}

bool PaneModel::isChecking() const {
    const ViewCheck& check = method_->check;
    return check.setting != nullptr &&
           workspace_.settingsOf(method_->key)->text(*check.setting) == check.choice;
}

void PaneModel::followBox() {
    const auto event =
        showsMeasuredCells() && workspace_.signal() ? workspace_.events.shownEvent() : std::nullopt;
    const auto box = event ? std::optional(workspace_.boxOf(*event)) : std::nullopt;
    if (std::exchange(box_, box) != box) {
        recompute();
    }
}

void PaneModel::setMethod(const std::string& key) {
    method_ = &*std::ranges::find(methods(), key, &ViewMethod::key);
    followBox();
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
    next_.forget();
    passingJob_.drop();
    picture_.reset();
    start();
}

void PaneModel::followFocus() {
    const Region& focus = workspace_.focus.region();
    const Region before = std::exchange(focus_, focus);
    next_.stop();
    if (const Shared* ready = next_.find(focus)) {
        job_.drop();
        picture_ = *ready;
        enter(State::Done);
        return;
    }
    if (picture_ && !hasOnlySlid(picture_->region, focus)) {
        picture_.reset();
    }
    if (!workspace_.signal() || !hasOnlySlid(before, focus)) { // none while a recording comes in
        passingJob_.drop();
    } else {
        if (dragging_.isActive() && job_.isRunning() && !passingJob_.isRunning()) {
            pictureInPassing();
        }
        dragging_.start();
    }
    start();
}

void PaneModel::pictureInPassing() {
    passingJob_.start([recipe = PaneRecipe(workspace_, *this, box_),
                       region = focus_](const Task& task) { return recipe(region, task); },
                      [this](Shared picture) {
                          if (hasOnlySlid(picture->region, focus_)) {
                              picture_ = std::move(picture);
                              emit changed();
                          }
                      });
}

void PaneModel::prepareNext() {
    if (active_ && state_ == State::Done && !showsMeasuredCells()) {
        next_.prepare(picture_->region, picture_, *workspace_.nextFoci,
                      PaneRecipe(workspace_, *this, box_));
    }
}

void PaneModel::enter(State state) {
    if (state != State::Working) {
        passingJob_.drop();
    }
    state_ = state;
    emit changed();
}

void PaneModel::start() {
    job_.drop();
    if (active_ && workspace_.signal()) {
        const auto showDraft = [this](const std::shared_ptr<const Picture>& draft) {
            if (!picture_ || !dragging_.isActive()) { // else it would flicker
                picture_ = draft;
                emit changed();
            }
        };
        job_.start(
            [recipe = PaneRecipe(workspace_, *this, box_), region = workspace_.focus.region(),
             showDraft](const Task& task, const Job::Post& post) {
                const auto onDraft = [&](ViewResult result) {
                    post([showDraft, draft = std::make_shared<const Picture>(Picture{
                                         std::move(result), region})] { showDraft(draft); });
                };
                return recipe(region, task, onDraft);
            },
            [this](std::shared_ptr<const Picture> picture) {
                picture_ = std::move(picture);
                enter(State::Done);
                prepareNext();
            });
    }
    enter(State::Working);
}

} // namespace chirpscope::ui
