#pragma once

#include "ui/frame/window/page_stack.h"

#include <QJsonObject>
#include <QSplitter>

class QStackedWidget;

namespace chirpscope::ui {

class SpectrogramArea;

inline constexpr std::array allPlaces{Place::Annotate, Place::Study, Place::Review, Place::Results};
/// Its name in a project's layout and after `--place`.
QString keyOf(Place place);
std::optional<Place> placeNamed(const QString& key);
QString titleOf(Place place);

/// Arranges the parts of the window for the workspace's place: the recordings, then the plots over
/// the pages, then the card or the panel of Review. Each place remembers its own proportions.
class Places : public QSplitter {
    Q_OBJECT

public:
    /// Takes over `area`.
    Places(Workspace& workspace, SpectrogramArea* area);

    PageStack& pages() const { return *pages_; }
    /// Study's card. Each kind of thing that can be selected adds a face to it.
    QStackedWidget& card() const { return *card_; }
    /// Each takes over what it is given.
    void setFileList(QWidget* list);
    void setReviewPanel(QWidget* panel);
    /// Takes over a page's own panel. Call it only after setReviewPanel().
    void addPanel(QWidget* panel);

    /// Whether selected things of this kind can be seen.
    bool shows(Page::Items items) const;
    /// Goes to the place and the page that hold `widget`.
    void bringUp(QWidget& widget);

    /// Gives the keyboard to the spectrogram or the page, whichever the place is about.
    void giveKeys();

    /// All files stay listed when Results is left.
    void keepTheScope() { widenedTheScope_ = false; }

    /// The place for something that has just been opened. It yields to `first`, once.
    void openIn(Place usual);
    std::optional<Place> first;

    /// The place, and each place's page and proportions, for the project file.
    QJsonObject state() const;
    /// Passes over what is missing or wrong in `state`. It does not change the place.
    void restore(const QJsonObject& state);

signals:
    /// Another place or another page is shown.
    void changed();

private:
    /// Those of this splitter, of the one under the plots, and of the one among the plots.
    using Sizes = std::array<QList<int>, 3>;

    static Sizes usualSizes(Place place);
    std::array<QSplitter*, 3> splitters();
    /// Results is about the whole project, so it lists the events of all files while it is shown.
    /// They stay listed if the user has since asked for that, or has selected some of other files.
    void suitTheScope();
    void arrange();
    void choosePanel();

    Workspace& workspace_;
    SpectrogramArea* area_;
    PageStack* pages_;
    QSplitter* middle_;
    QWidget* files_;
    QStackedWidget* side_;
    QStackedWidget* card_;
    /// Only the places that the user has changed are here.
    std::map<Place, Sizes> sizes_;
    bool widenedTheScope_ = false;
};

} // namespace chirpscope::ui
