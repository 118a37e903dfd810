gujiData("search/2753e4d9c36f9c9e/leaves.js","AAgHBwcFAwMHAwEAAAA=");
