gujiData("search/2405a89901b20b03/leaves.js","AAQGBAUA");
