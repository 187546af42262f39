#include "ui/features/detect/candidate_box.h"

#include "core/analysis/detect/detect_settings.h"
#include "core/analysis/learn/precision.h"
#include "core/base/number_text.h"
#include "core/document/event_edits.h"
#include "ui/frame/panels/events_model.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QPainter>
#include <QProgressBar>
#include <QPushButton>
#include <QSlider>
#include <QStyle>

#include <cmath>

namespace chirpscope::ui {

/// How many candidates have each score. A valley often shows where calls end and noise begins.
class ScoreBars final : public QWidget {
public:
    ScoreBars() { setFixedHeight(3 * fontMetrics().height()); }

    void display(std::span<const double> scores, Interval range, double threshold) {
        counts_.fill({});
        for (const double score : scores) {
            const double place = (range.clamp(score) - range.low) / range.size() * bars;
            Bar& bar = counts_[std::min(static_cast<int>(place), bars - 1)];
            ++bar.all;
            bar.shown += score >= threshold ? 1 : 0;
        }
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), palette().base());
        // In line with the middle of the slider's handle.
        const double inset = style()->pixelMetric(QStyle::PM_SliderLength) / 2.0;
        const double step = (width() - 2 * inset) / bars;
        const double most = std::max(1, std::ranges::max(counts_, {}, &Bar::all).all);
        for (int i = 0; i < bars; ++i) {
            const auto paintBar = [&](int count, const QColor& colour) {
                // Roots, so that a few calls show beside thousands of faint candidates.
                const double tall = std::ceil((height() - 3) * std::sqrt(count / most));
                painter.fillRect(QRectF(inset + i * step, height() - tall, step - 1, tall), colour);
            };
            paintBar(counts_[i].all, withAlpha(palette().color(QPalette::PlaceholderText), 110));
            paintBar(counts_[i].shown, palette().color(QPalette::Link));
        }
    }

private:
    struct Bar {
        int all = 0;
        int shown = 0;
    };
    static constexpr int bars = 35;

    std::array<Bar, bars> counts_{};
};

CandidateBox::CandidateBox(EventList& events, EventsModel& table)
    : events_(events), table_(table), count_(new QLabel), value_(new QLabel), bars_(new ScoreBars),
      slider_(new QSlider(Qt::Horizontal)), accept_(new QPushButton(tr("Accept All Shown"))),
      controls_(new QWidget), progress_(new QProgressBar), judged_(faintParagraph()),
      precision_(faintLabel()) {
    progress_->setAccessibleName(tr("Candidates judged"));
    progress_->setTextVisible(false);
    progress_->setFixedHeight(6);
    judged_->setObjectName("judged");
    slider_->setFocusPolicy(Qt::TabFocus);
    precision_->setObjectName("precision");
    precision_->setWordWrap(true);
    count_->setObjectName("candidateCount");
    count_->setFont(bold(font()));
    slider_->setObjectName("threshold");
    slider_->setAccessibleName(tr("Threshold"));
    slider_->setToolTip(plainToolTip(tr("Candidates that score under the threshold are hidden.")));
    accept_->setObjectName("acceptShown");
    auto* discard = new QPushButton(tr("Discard All"));
    discard->setObjectName("discardCandidates");
    discard->setToolTip(plainToolTip(tr("Removes every candidate, shown or hidden.")));
    for (QPushButton* button : {accept_, discard}) {
        button->setFocusPolicy(Qt::TabFocus);
    }

    auto* whole = packed<QVBoxLayout>(this);
    whole->setSpacing(4);
    for (QWidget* part : std::initializer_list<QWidget*>{count_, progress_, judged_, controls_}) {
        whole->addWidget(part);
    }
    auto* column = packed<QVBoxLayout>(controls_);
    column->setSpacing(4);
    column->addWidget(bars_);
    column->addWidget(slider_);
    column->addWidget(value_, 0, Qt::AlignHCenter);
    column->addWidget(precision_);

    auto* buttons = new QHBoxLayout;
    buttons->addWidget(accept_);
    buttons->addWidget(discard);
    column->addLayout(buttons);

    connect(slider_, &QSlider::valueChanged, this,
            [this](int steps) { events_.setThreshold(steps / stepsPerUnit_); });
    connect(accept_, &QPushButton::clicked, this,
            [this] { events_.accept(events_.candidateRows()); });
    connect(discard, &QPushButton::clicked, this, [this] {
        std::vector<int> rows;
        std::ranges::merge(events_.candidateRows(), events_.candidateRows(true),
                           std::back_inserter(rows));
        events_.remove(rows, tr("Discard Candidates"));
    });
    connect(&events, &EventList::changed, this, &CandidateBox::refresh);
    refresh();
}

void CandidateBox::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void CandidateBox::putDoubtfulFirst(bool first) {
    table_.doubtfulFirst.set(first);
    // Those just under the threshold are as doubtful as those just over it.
    events_.showWeak(first ? EventList::Weak::Near : EventList::Weak::None);
    if (first && !table_.shownRows().empty()) {
        events_.select(table_.shownRows().front());
    }
}

QString CandidateBox::precisionText(bool inDb) const {
    struct OfLabel {
        std::vector<learn::Verdict> verdicts;
        std::vector<double> shown;
    };
    std::map<QString, OfLabel> labels;
    events_.forEach([&](int, const EventRef& ref) {
        if (ref.event.isCandidate() && !events_.isHidden(ref.event)) {
            labels[ref.event.label].shown.push_back(*ref.event.score);
        }
    });
    const auto add = [&](const Event& event, bool accepted) {
        const double score = scoreOf(event).value_or(0);
        // A detector that proposes no label is judged by all decisions, whatever was labelled
        // since.
        const auto own = labels.find(labels.contains(event.label) ? event.label : QString());
        if (own != labels.end() && score > 0 && (score > 1) == inDb) {
            own->second.verdicts.push_back({score, accepted});
        }
    };
    for (const ProjectRecording& recording : events_.project().recordings) {
        for (const Event& event : recording.events) {
            if (!event.isCandidate()) {
                add(event, true);
            }
        }
        for (const Event& event : recording.rejected) {
            add(event, false);
        }
    }
    double right = 0;
    std::size_t shown = 0;
    std::size_t decisions = 0;
    std::size_t untried = 0;
    for (const auto& [label, own] : labels) {
        const auto share = learn::expectedPrecision(own.verdicts, own.shown);
        if (!share) { // decisions on one species say nothing of another
            return {};
        }
        right += *share * static_cast<double>(own.shown.size());
        shown += own.shown.size();
        decisions += own.verdicts.size();
        const double lowestJudged =
            std::ranges::min(own.verdicts, {}, &learn::Verdict::score).score;
        untried +=
            std::ranges::count_if(own.shown, [&](double score) { return score < lowestJudged; });
    }
    if (shown == 0) {
        return {};
    }
    const QString text =
        4 * untried > shown
            ? tr("About %1% of those shown may be right, by your %2 decisions. That is a guess, "
                 "since many score lower than any that you have judged.")
            : tr("About %1% of those shown are right, by your %2 decisions.");
    return text.arg(std::lround(100 * right / static_cast<double>(shown))).arg(decisions);
}

void CandidateBox::showProgress(std::size_t waiting, std::size_t hidden) {
    std::size_t accepted = 0;
    std::size_t rejected = 0;
    events_.forEach([&](int, const EventRef& ref) {
        accepted += !ref.event.isCandidate() && scoreOf(ref.event) ? 1 : 0;
    });
    for (std::size_t index = 0; index < events_.project().recordings.size(); ++index) {
        rejected += events_.rowOf(index, 0) == EventList::noRow
                        ? 0
                        : events_.project().recordings[index].rejected.size();
    }
    progress_->setRange(0,
                        static_cast<int>(std::max<std::size_t>(1, accepted + rejected + waiting)));
    progress_->setValue(static_cast<int>(accepted + rejected));
    progress_->setVisible(accepted + rejected + waiting > 0);
    const QString tally =
        tr("%L1 accepted, %L2 rejected, %L3 to go. ").arg(accepted).arg(rejected).arg(waiting);
    if (waiting > 0) {
        judged_->setText(tally + tr("Candidates are counted and exported only if you ask."));
    } else if (hidden > 0) {
        judged_->setText(tally + tr("More calls may be among the %L1 under the threshold. Lower "
                                    "it, or press Find again.")
                                     .arg(hidden));
    } else {
        judged_->setText(progress_->isHidden()
                             ? tr("What Find proposes appears here, for you to accept or reject.")
                             : tally.trimmed());
    }
    emit waitingChanged(waiting > 0);
}

void CandidateBox::refresh() {
    if (!isVisible()) {
        return;
    }
    std::vector<double> scores;
    events_.forEach([&](int, const EventRef& ref) {
        if (ref.event.isCandidate()) {
            scores.push_back(*ref.event.score);
        }
    });
    const auto shown = std::ranges::count_if(
        scores, [this](double score) { return score >= events_.threshold(); });
    showProgress(shown, scores.size() - shown);
    controls_->setHidden(scores.empty());
    if (scores.empty()) {
        count_->setText(tr("No candidates"));
        return;
    }
    // The list does not know its detectors, but no score in dB is as low as a chance.
    const DetectorInfo& chance = infoOf(Detector::Learned);
    const double threshold = events_.threshold();
    const auto [lowest, highest] = std::ranges::minmax(scores);
    const bool inDb = highest > chance.scores.high &&
                      (lowest > chance.scores.high || !chance.scores.contains(threshold));
    const DetectorInfo& scale = inDb ? infoOf(Detector::Energy) : chance;
    Interval range = scale.scores;
    if (inDb) {
        range.high = std::clamp(10 * std::ceil(highest / 10), 20.0, 300.0);
    }
    lowestScore_ = range.low;
    stepsPerUnit_ = inDb ? 2 : 100;
    const auto steps = [&](double score) {
        return static_cast<int>(std::lround(range.clamp(score) * stepsPerUnit_));
    };
    const QSignalBlocker quiet(slider_);
    slider_->setRange(steps(range.low), steps(range.high));
    slider_->setValue(steps(threshold));
    bars_->display(scores, range, threshold);

    count_->setText(tr("Candidates: %1 shown of %2").arg(shown).arg(scores.size()));
    value_->setText(
        tr("Threshold %1 %2")
            .arg(qs(fixedText(std::max(threshold, range.low), inDb ? 1 : 2)), qs(scale.scoreUnit)));
    accept_->setEnabled(shown > 0);
    precision_->setText(precisionText(inDb));
    precision_->setHidden(precision_->text().isEmpty());
}

} // namespace chirpscope::ui
