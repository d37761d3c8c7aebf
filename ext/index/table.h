/* What other files need to know of the kind of table that pm_index is. */
#ifndef PM_EXT_INDEX_TABLE_H
#define PM_EXT_INDEX_TABLE_H

/* The name of the column that takes commands, in a table of this name. */
const char *pm_index_command_column(const char *table_name);

#endif
