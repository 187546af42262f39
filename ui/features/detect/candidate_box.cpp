#include "ui/features/detect/candidate_box.h"

#include "core/analysis/detect/detect_settings.h"
#include "core/analysis/learn/precision.h"
#include "core/base/number_text.h"
#include "ui/frame/panels/events_model.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QPainter>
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
      slider_(new QSlider(Qt::Horizontal)), accept_(new QPushButton(tr("Accept shown"))),
      doubtful_(new QCheckBox(tr("Most doubtful first"))), precision_(faintLabel()) {
    doubtful_->setObjectName("doubtfulFirst");
    doubtful_->setToolTip(
        plainToolTip(tr("Lists first the candidates nearest to the threshold, on "
                        "both sides of it. Your decisions on them teach the most.")));
    precision_->setObjectName("precision");
    precision_->setWordWrap(true);
    count_->setObjectName("candidateCount");
    count_->setFont(bold(font()));
    slider_->setObjectName("threshold");
    slider_->setAccessibleName(tr("Threshold"));
    slider_->setToolTip(plainToolTip(tr("Candidates that score under the threshold are hidden.")));
    accept_->setObjectName("acceptShown");
    auto* discard = new QPushButton(tr("Discard all"));
    discard->setObjectName("discardCandidates");
    discard->setToolTip(plainToolTip(tr("Removes every candidate, shown or hidden.")));
    QLabel* hint = faintLabel(tr("Select a candidate, then press A to accept it or R to reject it. "
                                 "Only accepted ones are exported."));
    hint->setWordWrap(true);

    auto* column = packed<QVBoxLayout>(this);
    column->setSpacing(4);
    column->addWidget(count_);
    column->addWidget(bars_);
    column->addWidget(slider_);
    column->addWidget(value_, 0, Qt::AlignHCenter);
    column->addWidget(precision_);
    column->addWidget(doubtful_);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(accept_);
    buttons->addWidget(discard);
    column->addLayout(buttons);
    column->addWidget(hint);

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
    connect(doubtful_, &QCheckBox::clicked, this, &CandidateBox::putDoubtfulFirst);
    table.doubtfulScore.watch(this,
                              [this] { doubtful_->setChecked(table_.doubtfulScore->has_value()); });
    refresh();
}

void CandidateBox::putDoubtfulFirst(bool first) {
    const double threshold =
        table_.doubtfulScore->value_or(std::max(events_.threshold(), lowestScore_));
    table_.doubtfulScore.set(first ? std::optional(threshold) : std::nullopt);
    // Those just under the threshold are as doubtful as those just over it.
    events_.setThreshold(first ? (threshold + lowestScore_) / 2 : threshold);
    if (first && !table_.shownRows().empty()) {
        events_.select(table_.shownRows().front());
    }
}

QString CandidateBox::precisionText(std::vector<double> scores, bool inDb) const {
    std::vector<learn::Verdict> verdicts;
    const auto add = [&](double score, bool accepted) {
        if (score > 0 && (score > 1) == inDb) {
            verdicts.push_back({score, accepted});
        }
    };
    const QString column = "score";
    for (const ProjectRecording& recording : events_.project().recordings) {
        for (const Event& event : recording.events) {
            if (!event.candidateScore && !event.extras.empty()) {
                add(event.extras.value(column).toDouble(), true);
            }
        }
        for (const Event& event : recording.rejected) {
            add(event.candidateScore.value_or(0), false);
        }
    }
    std::erase_if(scores, [this](double score) { return score < events_.threshold(); });
    const auto share = learn::expectedPrecision(verdicts, scores);
    return share ? tr("About %1% of those shown are right, by your %2 decisions.")
                       .arg(std::lround(100 * *share))
                       .arg(verdicts.size())
                 : QString();
}

void CandidateBox::refresh() {
    std::vector<double> scores;
    events_.forEach([&](int, const EventRef& ref) {
        if (ref.event.candidateScore) {
            scores.push_back(*ref.event.candidateScore);
        }
    });
    setHidden(scores.empty());
    if (scores.empty()) {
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
    const auto shown =
        std::ranges::count_if(scores, [&](double score) { return score >= threshold; });
    count_->setText(tr("Candidates: %1 shown of %2").arg(shown).arg(scores.size()));
    value_->setText(
        tr("Threshold %1 %2")
            .arg(qs(fixedText(std::max(threshold, range.low), inDb ? 1 : 2)), qs(scale.scoreUnit)));
    accept_->setEnabled(shown > 0);
    precision_->setText(precisionText(std::move(scores), inDb));
    precision_->setHidden(precision_->text().isEmpty());
}

} // namespace chirpscope::ui
