/* The type code with which a header of PIR starts, as in ">P1;name". The reader and the writer of
 * FASTA must agree on it. */
#ifndef PM_BASE_PIR_CODE_H
#define PM_BASE_PIR_CODE_H

#include "base/common.h"

enum { PM_PIR_CODE_SIZE = 3 };

/* `header` is without its '>'. */
static inline bool pm_has_pir_code(pm_bytes header)
{
    if (header.size < PM_PIR_CODE_SIZE || ((const char *)header.data)[2] != ';')
        return false;
    for (const char *code = "P1;F1;D1;DL;DC;RL;RC;N1;N3;XX;"; *code; code += PM_PIR_CODE_SIZE)
        if (memcmp(header.data, code, PM_PIR_CODE_SIZE) == 0)
            return true;
    return false;
}

#endif
