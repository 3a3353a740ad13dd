#define _GNU_SOURCE
#include "tools/repl/supervisor.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "system/report.h"

static void end_with_supervisor(const Supervision *supervision) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != supervision->supervisor) _Exit(EXIT_FAILURE);
}

// Gives its wait status. A terminal interrupts the worker by itself; an interrupt from `kill` is passed on.
static int outlive(pid_t worker, const sigset_t *awaited) {
    for (;;) {
        int status;
        for (pid_t ended; (ended = waitpid(-1, &status, WNOHANG)) > 0;)
            if (ended == worker) return status;
        siginfo_t signal;
        if (sigwaitinfo(awaited, &signal) == SIGINT && signal.si_code == SI_USER) kill(worker, SIGINT);
    }
}

static void report_signal(int number) {
    if (number == SIGINT)
        fprintf(stderr, "%sinterrupted\n", errors_go_to_terminal() ? "\n" : "");
    else
        report_failure("the entry was ended by a signal: %s", strsignal(number));
}

static int supervise(Supervision *supervision, pid_t worker, int summons, const sigset_t *awaited) {
    for (;;) {
        int status = outlive(worker, awaited);
        worker = supervision->backup;
        supervision->backup = 0;
        if (supervision->has_ended || !worker) return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        if (WIFSIGNALED(status)) report_signal(WTERMSIG(status));
        if (write(summons, "", 1) != 1) return EXIT_FAILURE;
    }
}

Supervision *start_worker(int *status) {
    sigset_t awaited, before;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGINT);
    sigaddset(&awaited, SIGCHLD);
    sigprocmask(SIG_BLOCK, &awaited, &before);
    signal(SIGCHLD, SIG_DFL);
    if (isatty(STDIN_FILENO)) signal(SIGINT, SIG_DFL); // whoever started us may ignore it, but a user must be heard
    prctl(PR_SET_CHILD_SUBREAPER, 1);                  // so that a backup becomes our child when its worker dies

    int ends[2];
    Supervision *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pid_t worker = -1;
    if (shared != MAP_FAILED && pipe2(ends, O_CLOEXEC) == 0) {
        *shared = (Supervision){.supervisor = getpid(), .summons = ends[0]};
        worker = fork();
    }
    if (worker < 0) report_failure("cannot start the session: %s", strerror(errno));
    if (worker) {
        *status = worker < 0 ? EXIT_FAILURE : supervise(shared, worker, ends[1], &awaited);
        return NULL;
    }
    close(ends[1]);
    end_with_supervisor(shared);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return shared;
}

// An interrupt that came meanwhile was meant for the worker, and ignoring it for a moment discards it.
static void wait_for_summons(const Supervision *supervision) {
    char byte;
    ssize_t size;
    do size = read(supervision->summons, &byte, 1);
    while (size < 0 && errno == EINTR);
    if (size != 1) _Exit(EXIT_SUCCESS);
    end_with_supervisor(supervision);
    struct sigaction action;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = SIG_IGN}, &action);
    sigaction(SIGINT, &action, NULL);
}

bool make_backup(Supervision *supervision) {
    sigset_t interrupt, before;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    fflush(NULL);
    pthread_sigmask(SIG_BLOCK, &interrupt, &before);
    pid_t backup = fork();
    if (backup < 0) report_failure("cannot copy the session, so a failure now will end it: %s", strerror(errno));
    if (backup > 0) supervision->backup = backup;
    if (!backup) wait_for_summons(supervision);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return backup != 0;
}

void drop_backup(Supervision *supervision) {
    pid_t backup = supervision->backup;
    supervision->backup = 0;
    if (!backup) return;
    kill(backup, SIGKILL);
    while (waitpid(backup, NULL, 0) < 0 && errno == EINTR) continue;
}
