#include "ui/master/read_trouble.h"

#include "core/protocol/pdu.h"
#include "ui/session/bus_session.h"
#include "ui/session/context.h"
#include "ui/session/fixes.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace rtulab::ui {

ReadTrouble::ReadTrouble(const MasterLink& link, DeviceId device)
    : link_(link), device_(device), message_(new MessageLine),
      fix_(button({}, [this] { carryOutFix(link_.context(), Problem(problem_)); })) {
    QHBoxLayout* layout = row({message_, fix_});
    layout->setStretchFactor(message_, 1);
    layout->setContentsMargins(0, 0, 6, 0);
    setLayout(layout);
    fix_->hide();
    connect(&link_.context().runtime.values(), &LiveValues::changed, this, [this](DeviceId changed) {
        if (changed == device_)
            refresh();
    });
    connect(&link_.context().document, &Document::changed, this, &ReadTrouble::refresh);
    refresh();
}

void ReadTrouble::refresh() {
    const Bus& bus = link_.bus().definition();
    const Device* device = bus.device(device_);
    const auto failure = link_.context().runtime.values().firstFailure(device_);
    problem_ = {};
    // The message below the views tells of a lost port.
    if (failure && !failure->portIsClosed()) {
        showOutcome(message_, *failure,
                    BusSession::tr("Reading %1 failed.").arg(qs(blockRead(failure->request.pdu)->text())));
        problem_ = problemOfOutcome(
            *failure,
            (device != nullptr ? device->polling.timeout : std::nullopt).value_or(bus.connection.rules.timeout));
        problem_.bus = bus.id;
        problem_.device = device_;
        problem_.slave = failure->request.slave;
    } else if (device != nullptr && !device->enabled) {
        message_->say(Tone::Warning,
                      BusSession::tr("This device is switched off, and is not read. Switch it on in the Device menu."));
    } else if (device != nullptr && (device->slave == SlaveId::Broadcast || device->slave > SlaveId::LastRegular)) {
        message_->say(Tone::Warning, qs(noteSentence({NoteKind::ReservedAddress, number(device->slave)})));
    } else {
        message_->dismiss();
    }
    fix_->setText(qs(problem_.fixTitle()));
    fix_->setHidden(problem_.fix == Fix::None);
}

} // namespace rtulab::ui
