CALL reheat_refresh();
