gujiData("search/forms/014ad5f2-26.js",{"会":["会㑹會","㑹㑹㑹"]});
