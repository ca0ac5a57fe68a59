/* An ATmega328P slave as sensors are written: receive interrupt, timer for t1.5 and t3.5, 8E1. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/crc16.h>

#define CHAR_TICKS (F_CPU / 8 * 11 / BAUD)
#define COUNT 128

static uint8_t frame[256];
static uint16_t registers[COUNT];
static volatile uint16_t size, sent;
static volatile uint8_t bad, ready;

ISR(USART_RX_vect) {
    uint8_t errors = UCSR0A & (_BV(FE0) | _BV(UPE0)), byte = UDR0;
    if (ready)
        return;
    if (errors || size == sizeof frame || (size && TCNT1 > CHAR_TICKS * 5 / 2))
        bad = 1;
    else
        frame[size++] = byte;
    TCCR1B = 0;
    TCNT1 = 0;
    TCCR1B = _BV(WGM12) | _BV(CS11);
}

ISR(TIMER1_COMPA_vect) {
    TCCR1B = _BV(WGM12);
    ready = 1;
}

ISR(USART_UDRE_vect) {
    UDR0 = frame[sent++];
    if (sent == size) {
        UCSR0B &= ~_BV(UDRIE0);
        size = bad = ready = 0;
    }
}

static uint16_t crc(uint16_t n) {
    uint16_t sum = 0xFFFF;
    for (uint16_t i = 0; i < n; i++)
        sum = _crc16_update(sum, frame[i]);
    return sum;
}

static uint16_t word(uint16_t at) {
    return frame[at] << 8 | frame[at + 1];
}

static uint16_t refuse(uint8_t code) {
    frame[1] |= 0x80;
    frame[2] = code;
    return 3;
}

static uint16_t serve(void) {
    uint16_t first = word(2), count = frame[1] == 6 ? 1 : word(4);
    if (frame[1] != 3 && frame[1] != 6 && frame[1] != 16)
        return refuse(1);
    if (count < 1 || count > 125 || size != (frame[1] == 16 ? 9 + 2 * count : 8))
        return refuse(3);
    if (first >= COUNT || first + count > COUNT)
        return refuse(2);
    for (uint16_t i = 0; i < count; i++) {
        if (frame[1] == 3) {
            frame[3 + 2 * i] = registers[first + i] >> 8;
            frame[4 + 2 * i] = registers[first + i];
        } else {
            registers[first + i] = word(frame[1] == 6 ? 4 : 7 + 2 * i);
        }
    }
    return frame[1] == 3 ? 3 + (frame[2] = 2 * count) : 6;
}

int main(void) {
    for (uint16_t i = 0; i < COUNT; i++)
        registers[i] = 2 * i << 8 | (2 * i + 1);
    UCSR0C = _BV(UPM01) | _BV(UCSZ01) | _BV(UCSZ00);
    UBRR0 = F_CPU / 16 / BAUD - 1;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
    TCCR1B = _BV(WGM12) | _BV(CS11);
    OCR1A = CHAR_TICKS * 15 / 4; /* t3.5 and a margin: the board can run 250 us ahead of the wall clock. */
    TIMSK1 = _BV(OCIE1A);
    sei();
    for (;;) {
        sleep_mode();
        if (ready != 1)
            continue;
        uint16_t n = !bad && size >= 4 && !crc(size) && (frame[0] == SLAVE || !frame[0]) ? serve() : 0;
        if (!n || !frame[0]) {
            size = bad = ready = 0;
            continue;
        }
        uint16_t sum = crc(n);
        frame[n] = sum;
        frame[n + 1] = sum >> 8;
        size = n + 2;
        sent = 0;
        ready = 2;
        UCSR0B |= _BV(UDRIE0);
    }
}
