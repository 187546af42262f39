#include "ui/features/summary/long_term_page.h"

#include "core/base/number_text.h"
#include "ui/frame/style/theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QComboBox>
#include <QToolButton>
#include <QWheelEvent>

namespace chirpscope::ui {
namespace {

/// Any closer, and the main spectrogram is the better view.
constexpr double shortestLongTermSeconds = 20;
constexpr double narrowestLongTermHertz = 50;

bool holdsSameSound(const Timeline& one, const Timeline& other) {
    return std::ranges::equal(one.entries, other.entries, [](const auto& a, const auto& b) {
        return a.info.path == b.info.path && a.clock == b.clock;
    });
}

} // namespace

LongTermPage::LongTermPage(Workspace& workspace, SurveyFeed& feed)
    : workspace_(workspace), feed_(feed), site_(choiceBox("long_term_site", tr("Site to show"))),
      resume_(iconButton("redo", tr("Compute the picture again"))),
      view_(new ChartView("long_term_picture", tr("Long-term spectrogram"))),
      job_(workspace.jobs, Lane::Background, tr("Long-term spectrogram")) {
    setObjectName("long_term_page");

    site_->setMinimumContentsLength(16);
    resume_->setObjectName("long_term_again");
    resume_->hide();
    QToolButton* whole = iconButton("zoom-all", tr("Show all of the site’s recordings"));
    whole->setObjectName("long_term_whole");

    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 4, 4, 0);
    row->setSpacing(6);
    for (QWidget* part :
         std::initializer_list<QWidget*>{faintLabel(tr("Site")), site_, whole, resume_}) {
        row->addWidget(part);
    }
    row->addStretch();

    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(row);
    column->addWidget(view_, 1);
    column->addWidget(remarks_);

    job_.delayMs = 200;
    job_.onCancelled = [this] {
        resume_->show();
        remark(tr("Stopped before the picture was complete."));
    };
    view_->installEventFilter(this);
    view_->onClick = [this](QPointF at) {
        const auto moment = chart_->momentAt(view_->plot(), at);
        if (moment && feed_.isCurrent(survey_)) {
            emit momentChosen(moment->entry->recording, moment->second);
        }
    };
    connect(site_, &QComboBox::currentIndexChanged, this, &LongTermPage::follow);
    connect(resume_, &QToolButton::clicked, this, &LongTermPage::compute);

    connect(whole, &QToolButton::clicked, this, [this] {
        if (chart_) {
            look(content_.timeline->bounds());
        }
    });
    connect(&feed, &SurveyFeed::changed, this, &LongTermPage::follow);
    connect(&workspace, &Workspace::signalChanged, this, &LongTermPage::follow);
    connect(&workspace.view, &RegionModel::changed, this, &LongTermPage::redraw);
    workspace.look.watch(this, [this] { recolour(); });
    feed.watch(this);
}

void LongTermPage::showEvent(QShowEvent* /*event*/) {
    follow();
    recolour();
}

void LongTermPage::follow() {
    if (!isVisible() || !feed_.isCurrent(feed_.survey())) {
        return;
    }
    survey_ = feed_.survey();
    const auto& shown = workspace_.recording();
    const bool siteStands = chosenIn(*site_) && feed_.sites().contains(*chosenIn(*site_));
    offer(*site_, feed_.sites());
    for (const SurveyedRecording& recording : survey_->recordings) {
        if (!siteStands && shown && recording.info.path == shown->info().path) {
            const QSignalBlocker quiet(site_);
            site_->setCurrentIndex(site_->findData(recording.site));
        }
    }
    const auto before = std::exchange(
        content_.timeline, std::make_shared<Timeline>(Timeline::of(*survey_, chosenIn(*site_))));
    const Timeline& timeline = *content_.timeline;
    const int channel = std::exchange(channel_, workspace_.channel());
    content_.title = site_->currentText();
    content_.title += channel_ > 1 ? tr(", channel %1").arg(channel_) : QString();
    content_.title += timeline.zone.isEmpty() ? QString()
                      : timeline.zone == "Z"  ? " (UTC)"
                                              : " (UTC" + timeline.zone + ")";
    const bool sameSound = before && holdsSameSound(*before, timeline);
    if (sameSound && channel == channel_ && chart_) {
        redraw();
        return;
    }
    complete_ = partial_ = nullptr;
    content_.layers.clear();
    content_.view = sameSound ? content_.view : timeline.bounds();
    redraw();
    compute();
}

void LongTermPage::look(Region view) {
    view = view.movedInto(content_.timeline->bounds());
    if (std::exchange(content_.view, view) != view) {
        redraw();
        compute();
    }
}

void LongTermPage::compute() {
    resume_->hide();
    if (!chart_) {
        job_.drop();
        remark(tr("No recording of this site can be placed on a clock."));
        return;
    }
    // Columns are two pixels wide, so that a minute in a month can still be seen.
    const QSizeF plot = view_->plot().size();
    const LongTermSettings settings{content_.view, std::clamp(qRound(plot.width() / 2), 400, 1200),
                                    std::clamp(qRound(plot.height()), 256, 512), channel_};
    remark(tr("Computing…"));
    job_.start(
        [this, timeline = content_.timeline, settings](const Task& task, const Job::Post& post) {
            return std::make_shared<const LongTermPicture>(
                longTermSpectrogram(*timeline, settings, task, [&](LongTermSpectrogram cells) {
                    post([this, part = std::make_shared<const LongTermPicture>(std::move(cells))] {
                        receive(part, false);
                    });
                }));
        },
        [this](const Picture& picture) { receive(picture, true); });
}

void LongTermPage::receive(const Picture& picture, bool complete) {
    partial_ = complete ? nullptr : picture;
    complete_ = complete ? picture : complete_;
    recolour();
    if (complete) {
        const double share = picture->cells.shareRead;
        remark((share < 0.995 && share > 0
                    ? tr("Averages %1% of the sound, evenly spread; zoom in for more. ")
                          .arg(qs(roundedText(100 * share, 2)))
                    : QString()) +
               tr("Click to open a moment. The wheel zooms; with Ctrl, in frequency."));
    }
}

void LongTermPage::remark(const QString& state) {
    const QStringList failures = complete_ ? complete_->cells.warnings : QStringList();
    remarks_->say(
        content_.timeline->warnings + (complete_ ? complete_->cells.damage : QStringList()) +
            (failures.size() > 1
                 ? QStringList{tr("%1 recordings could not be read, such as %2")
                                   .arg(QString::number(failures.size()), failures.front())}
                 : failures),
        state);
}

void LongTermPage::recolour() {
    if (const Picture& leading = complete_ ? complete_ : partial_; leading && isVisible()) {
        content_.colours = workspace_.look->scaleFor(leading->levelsDb);
        content_.layers.clear();
        for (const Picture& picture : {complete_, partial_}) {
            if (picture) {
                content_.layers.push_back(
                    {picture->cells.settings.region, picture->coloured(content_.colours)});
            }
        }
        redraw();
    }
}

void LongTermPage::redraw() {
    if (!content_.timeline || !isVisible()) {
        return;
    }
    content_.shown.reset();
    if (const auto& shown = workspace_.recording()) {
        const Interval seconds = workspace_.view.region().time;
        const RecordingPart& part = shown->partAt(seconds.centre());
        for (const Timeline::Entry& entry : content_.timeline->entries) {
            if (entry.info.path == part.info.path) {
                content_.shown = seconds.shifted(entry.clock.low - part.offset());
            }
        }
    }
    chart_ = content_.view.time.size() > 0 ? std::make_shared<LongTermChart>(content_) : nullptr;
    view_->setChart(chart_);
}

bool LongTermPage::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (!chart_) {
        return false;
    }
    switch (event->type()) {
    case QEvent::Wheel:
        zoom(*static_cast<QWheelEvent*>(event));
        return true;
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonDblClick:
        grip_ = {static_cast<QMouseEvent*>(event)->position().x(), content_.view.time};
        dragged_ = false;
        return false;
    case QEvent::MouseMove:
        return drag(*static_cast<QMouseEvent*>(event));
    case QEvent::MouseButtonRelease:
        return std::exchange(dragged_, false);
    default:
        return false;
    }
}

bool LongTermPage::drag(const QMouseEvent& event) {
    const auto& [from, span] = grip_;
    const double moved = event.position().x() - from;
    dragged_ = event.buttons() != Qt::NoButton &&
               (dragged_ || std::abs(moved) >= QApplication::startDragDistance());
    if (dragged_) {
        view_->setCursor(Qt::ClosedHandCursor);
        look({span.shifted(-moved * span.size() / view_->plot().width()), content_.view.freq});
    }
    return dragged_;
}

void LongTermPage::zoom(const QWheelEvent& event) {
    const QRectF plot = view_->plot();
    const QPointF notches = QPointF(event.angleDelta()) / 120;
    const double factor = std::pow(0.7, notches.y());
    const auto scaled = [factor](Interval span, double share, double least) {
        const double size = std::max(span.size() * factor, std::min(least, span.size()));
        const double low = span.low + std::clamp(share, 0.0, 1.0) * (span.size() - size);
        return Interval{low, low + size};
    };
    Region view = content_.view;
    if (event.modifiers().testFlag(Qt::ShiftModifier) ||
        std::abs(notches.x()) > std::abs(notches.y())) {
        view.time = view.time.shifted(-0.1 * (notches.x() + notches.y()) * view.time.size());
    } else if (event.modifiers().testFlag(Qt::ControlModifier) ||
               event.position().x() < plot.left()) {
        view.freq = scaled(view.freq, (plot.bottom() - event.position().y()) / plot.height(),
                           narrowestLongTermHertz);
    } else {
        view.time = scaled(view.time, (event.position().x() - plot.left()) / plot.width(),
                           shortestLongTermSeconds);
    }
    look(view);
}

void LongTermPage::exportFigure() {
    if (!chart_ || !complete_ || complete_->cells.settings.region != content_.view) {
        emit workspace_.noticed({.kind = Notice::Kind::Warning,
                                 .text = tr("The long-term spectrogram is not complete yet.")});
        return;
    }
    LongTermChart::Content printed = content_;
    printed.shown.reset();
    exportFrom(*this, workspace_, tr("Export the Long-term Spectrogram"), "long_term.png",
               figureFormats(), [printed](const QString& path, const Task& task) {
                   saveChart(path, LongTermChart(printed), task);
               });
}

} // namespace chirpscope::ui
