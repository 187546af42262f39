#pragma once

#include "ui/features/summary/long_term_chart.h"
#include "ui/features/summary/page_tools.h"
#include "ui/features/summary/survey_feed.h"

namespace chirpscope::ui {

/// The long-term spectrogram of one site. It is computed afresh for whatever span is in view.
class LongTermPage : public QWidget {
    Q_OBJECT

public:
    LongTermPage(Workspace& workspace, SurveyFeed& feed);

    void exportFigure();

signals:
    /// `recording` is an index in the project.
    void momentChosen(std::size_t recording, double second);

protected:
    void showEvent(QShowEvent* event) override;
    /// The wheel and drags of the picture.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    using Picture = std::shared_ptr<const LongTermPicture>;

    /// Takes the recordings of the chosen site, and starts over if they are not those in view.
    void follow();
    void look(Region view);
    void compute();
    void receive(const Picture& picture, bool complete);
    void recolour();
    void redraw();
    void remark(const QString& state);
    bool drag(const QMouseEvent& event);
    void zoom(const QWheelEvent& event);

    Workspace& workspace_;
    SurveyFeed& feed_;
    QComboBox* site_;
    QToolButton* resume_;
    ChartView* view_;
    Remarks* remarks_ = new Remarks;
    SurveyFeed::Snapshot survey_;
    int channel_ = 1;
    LongTermChart::Content content_;
    std::shared_ptr<const LongTermChart> chart_;
    /// The last that was finished, and over it one in the making. Either may be null.
    Picture complete_;
    Picture partial_;
    /// Where a drag began, and the span that was in view then.
    std::pair<double, Interval> grip_;
    bool dragged_ = false;
    Job job_;
};

} // namespace chirpscope::ui
