#pragma once

#include <QScrollArea>

class QBoxLayout;
class QLabel;

namespace chirpscope::ui {

class ElidedLabel;

/// What Study's card shows for one kind of selection: a heading, a row of buttons and the details,
/// or an invitation while nothing is selected. The settings follow in either case.
class CardFace : public QScrollArea {
    Q_OBJECT

public:
    explicit CardFace(const QString& invitation);

protected:
    /// Shows the details under this heading. An empty `title` shows the invitation.
    void setHeading(const QString& title, const QString& note = {});
    /// Takes over the buttons.
    void addButtons(const QList<QWidget*>& buttons);
    QBoxLayout& details() const { return *details_; }
    /// Under the details and the invitation.
    QBoxLayout& footer() const { return *footer_; }

private:
    QLabel* invitation_;
    QWidget* body_;
    ElidedLabel* title_;
    QLabel* note_;
    QBoxLayout* details_;
    QBoxLayout* footer_;
};

} // namespace chirpscope::ui
