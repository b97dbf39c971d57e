#include "support/service.h"

#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static pid_t child;
static FILE *requests;
static FILE *answers;

const char *json(const char *text) {
    static char rooms[2][4096];
    static size_t turn;
    char *room = rooms[turn++ % 2];
    size_t i = 0;
    for (; text[i]; i++) {
        room[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    }
    room[i] = '\0';
    return room;
}

pid_t start_service(const char *const *words) {
    unlink(".requests");
    unlink(".answers");
    REQUIRE(mkfifo(".requests", 0600) == 0 && mkfifo(".answers", 0600) == 0, "no pipes");
    child = start_program(WORDS("sh", "-c", "exec \"$0\" \"$@\" <.requests >.answers"), words);
    requests = fopen(".requests", "we");
    answers = fopen(".answers", "re");
    REQUIRE(requests && answers, "no pipes");
    HAS_TEXT(ask("{'event':'status'}"), "'ok': true");
    return child;
}

const char *ask(const char *line) {
    static char answer[1 << 16];
    fprintf(requests, "%s\n", json(line));
    fflush(requests);
    if (!fgets(answer, sizeof answer, answers)) {
        return "";
    }
    for (char *quote = answer; (quote = strchr(quote, '"'));) {
        *quote = '\'';
    }
    return answer;
}

const outcome *stop_service(int signal_number) {
    kill(child, signal_number);
    fclose(requests);
    const outcome *run = finish_program(child);
    fclose(answers);
    return run;
}
