/* board FIRMWARE HZ BAUD: runs it in simavr at wall-clock speed, with its UART on a new pseudo-terminal whose name it
   prints. Each byte arrives at the end of its 11 bits, both ways. At another baud rate the firmware hears rubbish. */
#include <asm/termbits.h>
#include <fcntl.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    uint8_t bytes[65536];
    uint16_t in, out;
    int busy;
} Queue;
static Queue toChip, toHost;
static avr_t* avr;
static int pty, charCycles;

static avr_cycle_count_t deliver(avr_t* chip, avr_cycle_count_t when, void* param) {
    Queue* q = param;
    uint8_t byte = q->bytes[q->out++];
    if (q == &toChip)
        avr_raise_irq(avr_io_getirq(chip, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), byte);
    else if (write(pty, &byte, 1) < 0)
        perror("write");
    return (q->busy = q->in != q->out) ? when + charCycles : 0;
}

static void push(Queue* q, uint8_t byte) {
    q->bytes[q->in++] = byte;
    /* simavr's receiver adds the byte's time itself; its transmitter hands a byte over at the start bit. */
    if (!q->busy)
        avr_cycle_timer_register(avr, q == &toChip ? 1 : charCycles, deliver, q);
    q->busy = 1;
}

static void sent(avr_irq_t* irq, uint32_t value, void* param) {
    (void)irq, (void)param;
    push(&toHost, value);
}

static void noSleep(avr_t* chip, avr_cycle_count_t cycles) {
    (void)chip, (void)cycles;
}

static avr_cycle_count_t pace(avr_t* chip, avr_cycle_count_t when, void* baud) {
    static double start;
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    double wall = (double)t.tv_sec + (double)t.tv_nsec / 1e9, own = (double)when / chip->frequency;
    if (!start)
        start = wall - own;
    if (start + own > wall)
        usleep((useconds_t)((start + own - wall) * 1e6));
    /* While catching up, input must wait: it would be dated too early. */
    if (wall - start - own < 200e-6) {
        uint8_t bytes[512];
        struct termios2 line;
        ssize_t n = read(pty, bytes, sizeof bytes);
        for (ssize_t i = 0; i < n && !ioctl(pty, TCGETS2, &line); i++)
            push(&toChip, line.c_ospeed == *(unsigned*)baud ? bytes[i] : rand());
    }
    return when + chip->frequency / 4000;
}

int main(int argc, char** argv) {
    static elf_firmware_t firmware;
    if (argc != 4 || elf_read_firmware(argv[1], &firmware))
        return 1;
    unsigned baud = strtoul(argv[3], NULL, 10), flags = 0;
    avr_init(avr = avr_make_mcu_by_name("atmega328p"));
    firmware.frequency = strtoul(argv[2], NULL, 10);
    avr_load_firmware(avr, &firmware);
    avr->sleep = noSleep;
    charCycles = (int)(avr->frequency * 11 / baud);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), sent, NULL);
    pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    grantpt(pty), unlockpt(pty);
    struct termios2 raw = {.c_cflag = CS8 | CREAD | B38400};
    ioctl(open(ptsname(pty), O_RDWR | O_NOCTTY), TCSETS2, &raw);
    printf("port %s\n", ptsname(pty)), fflush(stdout);
    avr_cycle_timer_register(avr, 1, pace, &baud);
    while (avr_run(avr) < cpu_Done) {
    }
    return 1;
}
