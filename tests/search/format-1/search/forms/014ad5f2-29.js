gujiData("search/forms/014ad5f2-29.js",{"稽":["稽𥡞","稽稽"]});
