#include "base/student.h"

#include <math.h>
#include <stdbool.h>

/* With sine and cosine of atan(t / sqrt(freedom)), the distribution is a series in the cosine
 * (Abramowitz and Stegun, 26.7.3 and 26.7.4). Its first terms give the body, and so its other
 * terms the tails, which is the exact way to a small chance. */
double js_student_two_sided(double t, size_t freedom) {
    double angle = atan(fabs(t) / sqrt((double)freedom));
    double cosine = cos(angle);
    bool odd = freedom % 2 == 1;
    double term = odd ? M_2_PI * sin(angle) * cosine : sin(angle);
    double body = odd ? M_2_PI * angle : 0;
    size_t power = odd;
    for (; power < freedom; power += 2) {
        body += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    if (!(body > 0.99)) {
        return 1 - body;
    }
    double tails = 0;
    for (; tails + term > tails; power += 2) {
        tails += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    return tails;
}

double js_student_critical(size_t freedom) {
    double low = 0;
    double high = 16;
    for (int step = 0; step < 50; step++) {
        double middle = (low + high) / 2;
        *(js_student_two_sided(middle, freedom) > 0.05 ? &low : &high) = middle;
    }
    return high;
}
