#include "ui/widgets/banner.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace rtulab::ui {

Banner::Banner() : text_(new MessageLine) {
    QHBoxLayout* layout = row({text_});
    layout->setStretchFactor(text_, 1);
    for (std::size_t index = 0; index < buttons_.size(); ++index)
        layout->addWidget(buttons_[index] = button({}, [this, index] {
                              hide();
                              Choice(choices_[index]).action();
                          }));
    setLayout(padded(layout));
    hide();
}

void Banner::offer(Tone tone, const QString& text, const Choice& first, const Choice& second) {

    choices_ = {first, second};
    text_->say(tone, text);
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setText(choices_[index].text);
        buttons_[index]->setHidden(choices_[index].text.isEmpty());
    }
    show();
}

} // namespace rtulab::ui
