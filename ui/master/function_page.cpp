#include "ui/master/function_page.h"

#include "core/framing/envelope.h"
#include "ui/inspector/inspector.h"
#include "ui/session/bus_session.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/pdu_form.h"

#include <QLabel>
#include <QPushButton>
#include <QString>
#include <QWidget>
#include <fmt/core.h>
#include <string>
#include <vector>

namespace rtulab::ui {

FunctionPage::FunctionPage(const MasterLink& link)
    : link_(link), form_(new PduForm), bytes_(wrappingLabel()), message_(new MessageLine),
      answer_(new Inspector(Inspector::Size::Compact)) {
    bytes_->setFont(fixedFont());
    QPushButton* identifying = button(tr("Identify the slave"), [this] { identify(); });
    identifying->setToolTip(tr("Functions 17 (0x11) and 43 (0x2B), following any continuation"));
    QPushButton* sending = button(tr("Send"), [this] { send(); });
    setAccent(sending);
    QWidget* side = widgetOf(column({form_, bytes_, row({sending, identifying}), Stretch{}}));
    side->setFixedWidth(fontMetrics().averageCharWidth() * 60);
    setContent(padded(row({side, column({message_, answer_})})));
    answer_->setEmptyText(tr("Choose a function and press Send. The reply is explained here."));
    connect(form_, &PduForm::edited, this, &FunctionPage::showBytes);
    connect(&link_.session(), &BusSession::configChanged, this, &FunctionPage::showBytes);
    connect(form_, &PduForm::submitted, this, &FunctionPage::send);
    showBytes();
}

void FunctionPage::showBytes() {
    const auto message = form_->message();
    const QString hex =
        message_->accepts(message) ? qs(toHex(wrap(*message, link_.session().config().effectiveRules()))) : QString();
    bytes_->setText(hex.size() > 90 ? hex.left(90) + "…" : hex);
}

void FunctionPage::send() {
    const auto message = form_->message();
    if (!message_->accepts(message))
        return;
    answer_->setRecord(std::nullopt);
    link_.send({*message}, message_, [this](const Outcome& outcome) {
        if (outcome.frame.empty())
            return outcome.ok() ? message_->say(Tone::Good, tr("Sent; no reply is due."))
                                : showOutcome(message_, outcome);
        answer_->setRecord(recordOfAnswer(outcome));
    });
}

void FunctionPage::identify() {
    const auto message = form_->message();
    if (!message_->accepts(message) || !link_.session().ensureOpen())
        return;
    message_->say(Tone::Plain, tr("Asking…"));
    const auto report = [this](const Identification& found) {
        std::vector<std::string> lines;
        for (const auto& [label, text] : found.lines())
            lines.push_back(fmt::format("{}: {}", label, text.substr(0, 300)));
        lines.resize(std::min<std::size_t>(lines.size(), 12));
        found.best().ok() ? message_->say(Tone::Good, paragraphs(lines)) : showOutcome(message_, found.best());
    };
    if (const auto job = link_.bus().identify(message->slave, report); !job)
        message_->say(job.error());
}

} // namespace rtulab::ui
