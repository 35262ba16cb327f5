alter table publications drop column clock_offset_ms;
