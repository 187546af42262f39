#pragma once

#include <QTextBrowser>

namespace chirpscope::ui {

/// Shows a Markdown page of the manual. It adds what Qt's reader leaves out: anchors for the
/// headings, readable tables and code, and pictures that fit.
class ManualPage : public QTextBrowser {
    Q_OBJECT

public:
    ManualPage();

    /// Marks every place that holds `text`, on this page and on those that follow.
    void mark(const QString& text);
    /// Scrolls to the next marked place, going round at the end.
    void showNextMark();

    QVariant loadResource(int type, const QUrl& name) override;

protected:
    void doSetSource(const QUrl& url, QTextDocument::ResourceType type) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void follow(const QUrl& link);
    void dress();
    void fitPictures();

    QString marked_;
};

} // namespace chirpscope::ui
