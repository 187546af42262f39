// The rejected events of the whole project, and the way back for them.
#include "core/document/verdicts.h"
#include "core/operations/sample.h"
#include "ui/features/review/aside_grid.h"
#include "ui/features/review/review_parts.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>

namespace chirpscope::ui {
namespace {

class RejectedGrid final : public AsideGrid {
public:
    explicit RejectedGrid(MainWindow& window)
        : AsideGrid(window, tr("Nothing has been rejected.")),
          document_(window.workspace().document) {
        setObjectName("rejectedGrid");
        setAccessibleName(tr("Rejected events"));
        addKey(Qt::Key_B, [this] { bringBack(); });
        connect(&document_, &Document::changed, this, [this](const DocumentChange& change) {
            relist();
            if (change.isNew) {
                workbench().pages().choose(Place::Review, "grid");
            }
        });
    }

    void bringBack() {
        const std::vector<int> selected = selectedPlaces();
        std::map<std::size_t, std::vector<int>> byRecording;
        for (const int place : selected) {
            byRecording[listed_[place].recording].push_back(listed_[place].place);
        }
        document_.edit(tr("bring back"), [&](Project& project) {
            for (const auto& [index, places] : byRecording) {
                restoreEvents(project.recordings[index], places);
            }
        });
        if (!selected.empty()) {
            goTo(selected.front());
        }
    }

    QLabel* const count = faintLabel();

protected:
    Tile tileAt(int place) const override {
        const auto [recording, index] = listed_[place];
        return selectedAs(tileOf({recording, project_->recordings[recording].rejected[index]}),
                          place);
    }

    void showEvent(QShowEvent* event) override {
        relist();
        goTo(0);
        AsideGrid::showEvent(event);
    }

private:
    void relist() {
        if (!isVisible() && listed_.empty()) {
            return;
        }
        listed_.clear();
        project_ = isVisible() ? document_.snapshot() : nullptr;
        for (std::size_t index = 0; project_ && index < project_->recordings.size(); ++index) {
            for (int place = 0; place < std::ssize(project_->recordings[index].rejected); ++place) {
                listed_.push_back({index, place});
            }
        }
        setCount(static_cast<int>(listed_.size()));
        count->setText(tr("Rejected in all recordings: %L1").arg(listed_.size()));
    }

    Document& document_;
    Document::Snapshot project_;
    std::vector<EventPlace> listed_;
};

} // namespace

void addRejectedPage(MainWindow& window, Commands& commands) {
    const auto tr = [](const char* text) { return Commands::tr(text); };
    auto* grid = new RejectedGrid(window);
    auto* bringBack = new QPushButton(tr("Bring Back (B)"));
    bringBack->setObjectName("bringBack");
    auto* done = new QPushButton(tr("Done (Esc)"));
    QObject::connect(bringBack, &QPushButton::clicked, grid, [grid] { grid->bringBack(); });
    QObject::connect(done, &QPushButton::clicked, grid, &AsideGrid::leave);
    auto* tools = new QWidget;
    auto* row = packed<QHBoxLayout>(tools);
    row->setContentsMargins(4, 1, 0, 1);
    row->setSpacing(4);
    for (QPushButton* button : {bringBack, done}) {
        button->setFocusPolicy(Qt::TabFocus);
        row->addWidget(button);
    }
    row->addSpacing(8);
    row->addWidget(grid->count);
    window.pages().add(
        grid, {.key = "rejected",
               .title = tr("Rejected"),
               .places = {Place::Review},
               .items = Page::Items::Nothing,
               .hint = tr("B brings the selected ones back, and Escape returns to the candidates."),
               .tools = tools,
               .isAside = true});
    commands.add(
        {"listRejected",
         tr("List the &Rejected Events"),
         {},
         Commands::Needs::Project,
         tr("Shows what has been rejected in any recording, so that you can bring it back.")},
        [grid] { grid->bringUp(); });
}

} // namespace chirpscope::ui
