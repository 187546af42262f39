#pragma once

#include "ui/model/workspace.h"

#include <QWidget>

class QBoxLayout;
class QStackedWidget;
class QTabBar;

namespace chirpscope::ui {

/// A table, a grid or a chart. It lies under the spectrogram, and in Results has the whole window.
struct Page {
    /// What the user can see selected in it. A summary shows no selection, but follows the filter.
    enum class Items { Nothing, Summary, Events, Tracks };

    /// Its name in a project's layout.
    QString key;
    QString title;
    /// The first is where a command that wants the page goes.
    std::vector<Place> places;
    Items items = Items::Events;
    /// What to do here, for the hint line.
    QString hint{};
    bool labelsOnEnter = false;
    /// Controls that stand in the bar while the page is shown. The stack takes them over.
    QWidget* tools = nullptr;
    /// It has no tab and is not remembered: a command brings it up, and it has its own way back. No
    /// command acts on the selected events while it is shown.
    bool isAside = false;
    /// It stands at the right in Review while the page is shown. See Places::addPanel().
    QWidget* panel = nullptr;
    QWidget* widget = nullptr;
};

/// The pages, under a bar with the tabs of the present place, the page's own tools and the filter.
/// Each place remembers its page.
class PageStack : public QWidget {
    Q_OBJECT

public:
    explicit PageStack(Observed<Place>& place);

    /// Each takes over what it is given.
    void add(QWidget* widget, Page page);
    /// It stands at the right of the bar, for pages that show events.
    void setFilter(QWidget* filter);
    /// It stands over the bar, in the places where events are labelled.
    void setLabelBar(QWidget* bar);

    const std::vector<Page>& all() const { return pages_; }
    const Page& current() const { return pageIn(*place_); }
    const Page& pageIn(Place place) const;
    /// Makes it the page of `place`, if it is one of that place's.
    void choose(Place place, const QString& key);
    /// Goes to another place if the present one does not have the page.
    void bringUp(const QWidget& widget);

signals:
    void changed();

private:
    void arrange();

    Observed<Place>& place_;
    std::vector<Page> pages_;
    std::map<Place, std::size_t> chosen_;
    QTabBar* tabs_;
    QBoxLayout* bar_;
    QBoxLayout* underBar_;
    QStackedWidget* stack_;
    QWidget* filter_ = nullptr;
    QWidget* labelBar_ = nullptr;
};

} // namespace chirpscope::ui
