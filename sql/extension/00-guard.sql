\echo Use "CREATE EXTENSION reheat" to load this file. \quit
