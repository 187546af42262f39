#include "ui/frame/panels/card_face.h"

#include "ui/frame/style/widgets.h"

#include <QBoxLayout>

namespace chirpscope::ui {

CardFace::CardFace(const QString& invitation)
    : invitation_(faintParagraph(invitation)), body_(new QWidget), title_(new ElidedLabel),
      note_(faintLabel()), details_(packed<QVBoxLayout>(body_)), footer_(packed<QVBoxLayout>()) {
    invitation_->setAlignment(Qt::AlignCenter);
    invitation_->setMargin(12);
    title_->setObjectName("cardTitle");
    title_->setForegroundRole(QPalette::WindowText);
    title_->setFont(bold(font()));
    auto* heading = new QHBoxLayout;
    heading->addWidget(title_, 1);
    heading->addWidget(note_);
    details_->setSpacing(4);
    details_->addLayout(heading);
    footer_->setSpacing(4);

    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(6, 6, 8, 2);
    column->setSpacing(4);
    column->addWidget(invitation_, 1);
    column->addWidget(body_, 1);
    column->addLayout(footer_);
    scrollVertically(*this, content);
    setFocusPolicy(Qt::NoFocus);
    setHeading({});
}

void CardFace::setHeading(const QString& title, const QString& note) {
    title_->setFullText(title);
    note_->setText(note);
    invitation_->setVisible(title.isEmpty());
    body_->setHidden(title.isEmpty());
}

void CardFace::addButtons(const QList<QWidget*>& buttons) {
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (QWidget* button : buttons) {
        button->setMinimumWidth(1);
        row->addWidget(button);
    }
    details_->addLayout(row);
}

} // namespace chirpscope::ui
